% Expect: VerifiedGood
% Each case of a clause is refuted in turn, and is called a consequence, as in Beagle.
tff(f1,axiom,rain | snow,file('cases.p',weather)).
tff(f2,axiom,rain => wet,file('cases.p',rain)).
tff(f3,axiom,snow => wet,file('cases.p',snow)).
tff(f4,negated_conjecture,~ wet,file('cases.p',goal)).
tff(c1,plain,rain,inference(splitLeft,[status(thm)],[f1])).
tff(c2,plain,$false,inference(resolution,[status(thm)],[c1,f2,f4])).
tff(c3,plain,snow,inference(splitRight,[status(thm)],[f1])).
tff(c4,plain,$false,inference(resolution,[status(thm)],[c3,f3,f4])).
