% Expect: VerifiedGood
% The clausifier resolves an equation away, so a Skolem symbol has a term as an argument, as in Beagle.
tff(first,type,'#scale': ($real * $real) > $real).
tff(second,type,'#scale': ($int * $int) > $int).
tff(c1,plain,![A,Y]: (in('#sk'(A,shadow(A),Y),A) | ~ in(Y,shadow(A))),inference(cnfTransformation,[status(thm)],[image])).
tff(c2,negated_conjecture,in(spot,shadow(void)),file('solved-equation.p',goal)).
tff(c3,plain,$false,inference(resolution,[status(thm)],[c1,c2,empty])).
