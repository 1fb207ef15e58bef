fof(f14,plain,($false),inference(avatar_sat_refutation,[],[f11,f13])).
fof(f13,plain,(~spl1_1),inference(avatar_contradiction_clause,[],[f12])).
fof(f12,plain,($false | ~spl1_1),inference(resolution,[],[f10,f4])).
fof(f11,plain,(spl1_1),inference(avatar_split_clause,[],[f8,f9])).
fof(f10,plain,(edge(origin,sK0(origin)) | ~spl1_1),inference(avatar_component_clause,[],[f9])).
fof(f9,plain,(spl1_1 <=> edge(origin,sK0(origin))),introduced(avatar_definition,[new_symbols(naming,[spl1_1])])).
fof(f8,plain,(edge(origin,sK0(origin))),inference(resolution,[],[f7,f2])).
fof(f7,plain,(! [X0] : (edge(X0,sK0(X0)) | ~point(X0))),inference(skolemisation,[status(esa),new_symbols(skolem,[sK0])],[f5,f6])).
fof(f6,plain,(! [X0] : (? [X1] : edge(X0,X1) => edge(X0,sK0(X0)))),introduced(choice_axiom,[])).
fof(f5,plain,(! [X0] : (? [X1] : edge(X0,X1) | ~point(X0))),inference(ennf_transformation,[],[f1])).
fof(f4,negated_conjecture,(~? [X0] : edge(origin,X0)),inference(negated_conjecture,[],[f3])).
fof(f3,conjecture,(? [X0] : edge(origin,X0)),file('elsewhere.p',unknown)).
fof(f2,axiom,(point(origin)),file('elsewhere.p',unknown)).
fof(f1,axiom,(! [X0] : (~point(X0) | ? [X1] : edge(X0,X1))),file('elsewhere.p',unknown)).
