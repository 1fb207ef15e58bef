% Expect: VerifiedGood
% Axioms of equality appear as leaves, as in Otter and iProver, and a term is named by a bare definition.
cnf(1,axiom,X = X,file('equality-axioms.p',unknown)).
cnf(2,plain,X != Y | orbit(X) = orbit(Y),theory(equality)).
cnf(3,plain,path = orbit(venus),definition).
cnf(4,plain,orbit(hesperus) = path,inference(resolution,[status(thm)],[1,2,3,alias])).
cnf(5,plain,$false,inference(resolution,[status(thm)],[4,3,goal])).
