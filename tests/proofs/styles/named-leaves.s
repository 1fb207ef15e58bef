% Expect: VerifiedGood
% A part of an axiom is named before the proof starts, and both halves are leaves, as in Zipperposition.
thf(name_type,type,(name: $i > $o)).
thf(half,axiom,(![X: $i]: ((name @ X) => ((soft @ X) & (sweet @ X))))).
thf(rest,axiom,(![X: $i]: ((ripe @ X) => (name @ X)))).
thf(goal,conjecture,((ripe @ plum) => (sweet @ plum))).
thf(denial,negated_conjecture,(~ ((ripe @ plum) => (sweet @ plum))),inference('cnf.neg',[status(esa)],[goal])).
thf(end,plain,$false,inference('sup-',[status(thm)],[half,rest,denial])).
