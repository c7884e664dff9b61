% Try: xexplain examples/extensions/case.lp --extension=examples/extensions/cheapest.lp
% Try: xexplain examples/extensions/case.lp --extension=examples/extensions/no-hearsay.lp -x 0
% Try: xexplain examples/extensions/case.lp --extension=examples/extensions/most-trusted.lp
%
% An insurer can show in three ways that a car was at the scene. The extensions beside this file choose among them.

footage(car).  ticket(car).  receipt(car).  rumour(car).

%!label camera
at_scene(C) :- footage(C).
%!label papers
at_scene(C) :- ticket(C), receipt(C).
%!label hearsay
at_scene(C) :- rumour(C).

% What it costs to obtain each piece of evidence, and how far it is trusted. No proof uses these.
price(footage(car),90).  price(ticket(car),5).  price(receipt(car),10).  price(rumour(car),40).
trust(footage(car),9).   trust(ticket(car),7).  trust(receipt(car),6).   trust(rumour(car),2).

#show at_scene/1.
