% Expect: VerifiedGood
% One step makes several inferences between nested formulas.
fof(use, axiom, ![A,B,C,D]: (above(A,B,C,D) => (![E]: (in(E,carrier(A)) => ((le(A,E,B) & le(A,E,C)) =>
    le(A,E,D))))), file('nested-step.p', use)).
fof(make, axiom, ![A,B,C,D]: ((![E]: (in(E,carrier(A)) => ((le(A,E,B) & le(A,E,C)) => le(A,E,D)))) =>
    above(A,B,C,D)), file('nested-step.p', make)).
fof(unique, axiom, ![D1]: (~ le(a,D1,b) | ~ le(a,D1,c) | ~ typed(D1,a,c,b) | ~ above(a,c,b,D1) |
    above(a,b,c,d) | D1 = d), file('nested-step.p', unique)).
fof(bounds, axiom, ![D1]: (~ (![B]: (in(B,carrier(a)) => (![C]: (in(C,carrier(a)) => (?[D]: (in(D,carrier(a))
    & (le(a,D,B) & (le(a,D,C) & (![E]: (in(E,carrier(a)) => ((le(a,E,B) & le(a,E,C)) => le(a,E,D)))))))))))) |
    ~ in(D1,carrier(a)) | typed(D1,a,c,b)), file('nested-step.p', bounds)).
fof(goal, conjecture, ~ (![B]: (in(B,carrier(a)) => (![C]: (in(C,carrier(a)) => (?[D]: (in(D,carrier(a)) &
    (le(a,D,B) & (le(a,D,C) & (![E]: (in(E,carrier(a)) => ((le(a,E,B) & le(a,E,C)) => le(a,E,D)))))))))))) | ~
    (?[D]: (in(D,carrier(a)) & (le(a,D,b) & (le(a,D,c) & (![E]: (in(E,carrier(a)) => ((le(a,E,b) & le(a,E,c))
    => le(a,E,D)))))))) | above(a,b,c,d), file('nested-step.p', goal)).
fof(step, plain, ~ (![B]: (in(B,carrier(a)) => (![C]: (in(C,carrier(a)) => (?[D]: (in(D,carrier(a)) &
    (le(a,D,B) & (le(a,D,C) & (![E]: (in(E,carrier(a)) => ((le(a,E,B) & le(a,E,C)) => le(a,E,D)))))))))))) | ~
    (?[D]: (in(D,carrier(a)) & (le(a,D,b) & (le(a,D,c) & (![E]: (in(E,carrier(a)) => ((le(a,E,b) & le(a,E,c))
    => le(a,E,D)))))))) | above(a,b,c,d), inference(superposition, [status(thm)], [use, make, unique,
    bounds])).
fof(negated, negated_conjecture, ~ ( ~ (![B]: (in(B,carrier(a)) => (![C]: (in(C,carrier(a)) => (?[D]:
    (in(D,carrier(a)) & (le(a,D,B) & (le(a,D,C) & (![E]: (in(E,carrier(a)) => ((le(a,E,B) & le(a,E,C)) =>
    le(a,E,D)))))))))))) | ~ (?[D]: (in(D,carrier(a)) & (le(a,D,b) & (le(a,D,c) & (![E]: (in(E,carrier(a)) =>
    ((le(a,E,b) & le(a,E,c)) => le(a,E,D)))))))) | above(a,b,c,d)), inference(negate, [status(cth)], [goal])).
fof(end, plain, $false, inference(resolution, [status(thm)], [step, negated])).
