% Help with the rent, with amounts and dates in its sentences. Try, from the repository's root:
%   xexplain examples/rent/policy.lp --format=plain --language=examples/rent/de.po

applicant(ann). rent(ann,90750). moved(ann,20251126). flagged(ann).
#defined refugee/1.

%!trace_rule {"you are granted help with the rent"}.
granted(P) :- applicant(P), rent(P,R), R <= 87000, settled(P), not flagged(P).
%!trace_rule {"we cannot grant you help with the rent"}.
refused(P) :- applicant(P), not granted(P).
%!refusal {refused(P)}.

settled(P) :- moved(P,D), D <= 20240324.
settled(P) :- refugee(P).
%!trace_not {settled(P), "you have not lived here long enough"}.
%!trace_not {refugee(P), "you are not a refugee"}.

%!trace {rent(P,R), "your rent is %", @money(R,"EUR")}.
%!trace {moved(P,D), "you moved here on %", @date(D)}.
%!mute {flagged(P)}.

#show granted/1. #show refused/1.
