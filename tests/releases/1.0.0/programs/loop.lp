loop :- back.
back :- loop.
:- not loop.
