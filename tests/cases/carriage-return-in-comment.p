% Expect: Refused
% A lone carriage return inside a comment, in a file of line feeds, must not bring the rest of the line to life.
fof(rule, axiom, p => q).
% withdrawn:fof(fact, axiom, p).
fof(goal, conjecture, q).
