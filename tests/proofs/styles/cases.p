fof(weather,axiom,rain | snow).
fof(rain,axiom,rain => wet).
fof(snow,axiom,snow => wet).
fof(goal,conjecture,wet).
