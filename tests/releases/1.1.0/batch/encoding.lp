{ card }.
granted :- age(A), A >= 18.
:- card, not granted.
:~ card. [1]
%!input {age(0..99)}.
