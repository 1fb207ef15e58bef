% Expect: Refused
% Two of any three truth values are equal, so reading them as individuals gives a wrong countermodel.
tff(p_type, type, p: $o).
tff(q_type, type, q: $o).
tff(r_type, type, r: $o).
fof(goal, conjecture, p = q | q = r | p = r).
