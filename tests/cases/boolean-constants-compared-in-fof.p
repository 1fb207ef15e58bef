% Expect: Refused
% Two constants declared $o are compared in fof; having one individual does not make two truth values equal.
tff(rain_type, type, rain: $o).
tff(wind_type, type, wind: $o).
fof(one_individual, axiom, ![X, Y]: X = Y).
fof(same, axiom, (rain = wind) => calm).
fof(goal, conjecture, calm).
