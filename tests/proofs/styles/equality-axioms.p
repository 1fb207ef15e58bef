cnf(alias,axiom,hesperus = venus).
cnf(goal,negated_conjecture,orbit(hesperus) != orbit(venus)).
