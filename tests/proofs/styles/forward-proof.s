% Expect: VerifiedGood
% The proof ends at the conjecture, not at $false.
fof(end,theorem,spring_tide,inference(modus_ponens,[status(thm)],[tide,sky])).
