//! The rules of the ProoVer competition on how a proof is written.

use copcert_checker::Problem;
use copcert_checker::internal::{Lexer, Source, Token};

use super::annotation::{General, Kind};
use super::derivation::Step;
use crate::lk::{Head, Id, Side, Store};

type Verdict = Result<(), String>;

fn require(condition: bool, reason: &str) -> Verdict {
    if condition { Ok(()) } else { Err(reason.into()) }
}

pub fn check(problem: &Problem, store: &mut Store, step: &Step, parents: &[&Step]) -> Verdict {
    let (origin, role) = (&step.origin, step.input.role.as_str());
    match origin.kind {
        Kind::Leaf => {
            let name =
                origin.name_in_file.as_ref().ok_or("a leaf must name its formula in file(…)")?;
            let mut named = problem
                .axioms()
                .iter()
                .chain(problem.conjectures())
                .filter(|input| input.name == *name)
                .peekable();
            require(named.peek().is_some(), &format!("the problem has no formula named {name}"))?;
            let own = unbracketed(store, step.input.formula);
            let mut same =
                named.filter(|input| unbracketed(store, input.formula) == own).peekable();
            require(same.peek().is_some(), &format!("it is not the problem's formula {name}"))?;
            require(
                same.any(|input| (input.role == "conjecture") == (role == "conjecture")),
                &format!("{name} has another role in the problem"),
            )
        }
        Kind::Introduced => require(
            origin.rules.first().is_some_and(|rule| rule == "definition") && role == "definition",
            "only a definition may be introduced",
        ),
        Kind::Inference => {
            let mut statuses = origin.statuses.clone();
            statuses.dedup();
            let ([rule], [status]) = (&origin.rules[..], &statuses[..]) else {
                return Err("a step must be one inference with one status".into());
            };
            if let Some(parent) = &origin.malformed_parent {
                return Err(format!("its parent {parent}(…) is not the name of a step"));
            }
            let conjectures =
                parents.iter().filter(|parent| parent.input.role == "conjecture").count();
            require(role != "conjecture", "a conjecture cannot be inferred")?;
            if rule == "negated_conjecture" || status == "cth" || conjectures > 0 {
                let is_spelt =
                    rule == "negated_conjecture" && status == "cth" && role == "negated_conjecture";
                require(
                    is_spelt,
                    "a conjecture is used only by negated_conjecture, with that role and status(cth)",
                )?;
                return require(
                    conjectures > 0 && conjectures == parents.len(),
                    "its parents must be the conjectures",
                );
            }
            match rule.as_str() {
                "skolemize" => require(status == "esa", "skolemize must have status(esa)")
                    .and_then(|()| skolemize(store, step, parents)),
                _ => require(
                    status == "thm",
                    "only skolemize and negated_conjecture may have a status other than thm",
                ),
            }
        }
    }
}

/// Printers drop the brackets inside a chain of `&` or of `|`.
fn unbracketed(store: &mut Store, formula: Id) -> Id {
    let head = store.head(formula);
    if matches!(head, Head::Symbol(_) | Head::Equal) {
        return formula;
    }
    let mut parts = Vec::new();
    for part in store.parts(formula).to_vec() {
        let part = unbracketed(store, part);
        match store.parts(part) {
            inner @ [_, ..] if store.head(part) == head && matches!(head, Head::And | Head::Or) => {
                parts.extend(inner);
            }
            _ => parts.push(part),
        }
    }
    store.intern(head, &parts)
}

fn skolemize(store: &mut Store, step: &Step, parents: &[&Step]) -> Verdict {
    let [parent] = parents else { return Err("skolemize must have one parent".into()) };
    let [(variable, term)] = &step.origin.skolemized[..] else {
        return Err("it must say skolemize(Variable, term) once".into());
    };
    let declared = [("skolem".to_string(), term.name.clone())];
    require(
        step.origin.new_symbols == declared,
        &format!("it must say new_symbols(skolem, [{}])", term.name),
    )?;
    let names = binder_names(&parent.input.text);
    let [old, new] = [parent, step].map(|step| unbracketed(store, step.input.formula));
    let mut comparison = Comparison {
        store,
        variable,
        term,
        names: names.iter(),
        binders: Vec::new(),
        removed: None,
        is_done: false,
    };
    let is_same = comparison.same(old, new, Some(Side::Left));
    require(
        is_same && comparison.is_done,
        &format!(
            "it is not its parent with {} of the universal variables in scope for the existential {variable}",
            term.name
        ),
    )
}

/// The names of the bound variables, in the order in which a walk of the formula meets them.
fn binder_names(text: &str) -> Vec<String> {
    let source = Source { path: Default::default(), text: text.into() };
    let Ok(mut lexer) = Lexer::new(&source, 0) else { return Vec::new() };
    // For each open bracket: its names so far, and how many stand before a `<=`, which turns round.
    let mut levels: Vec<(Vec<String>, usize)> = vec![Default::default()];
    let mut is_in_list = false;
    loop {
        let token = lexer.take().unwrap_or(Token::End);
        let Some((names, turned)) = levels.last_mut() else { return Vec::new() };
        match token {
            Token::Operator(bracket @ ("[" | "]")) => is_in_list = bracket == "[",
            Token::Variable(name) if is_in_list => names.push(name.into()),
            Token::Operator("<=") => *turned = names.len(),
            Token::Operator("(") => levels.push(Default::default()),
            Token::Operator(")") | Token::End => {
                names.rotate_left(*turned);
                let (inner, _) = levels.pop().unwrap_or_default();
                let Some((outer, _)) = levels.last_mut() else { return inner };
                outer.extend(inner);
            }
            _ => {}
        }
    }
}

/// Walks a parent and its Skolemisation side by side.
struct Comparison<'a> {
    store: &'a Store,
    variable: &'a str,
    term: &'a General,
    names: std::slice::Iter<'a, String>,
    /// The parent's binders in scope, outermost first: name, and whether it is universal.
    binders: Vec<(&'a str, bool)>,
    /// The position among those of the binder that the conclusion lacks.
    removed: Option<usize>,
    is_done: bool,
}

impl Comparison<'_> {
    /// Inside an equivalence there is no side.
    fn same(&mut self, old: Id, new: Id, side: Option<Side>) -> bool {
        let (store, head) = (self.store, self.store.head(old));
        if let Head::Bound(index, _) = head {
            let position = self.binders.len() - 1 - index as usize;
            return if self.removed == Some(position) {
                self.is_skolem_term(new, position)
            } else {
                self.is_variable(new, position)
            };
        }
        if head.bound_sort().is_some() {
            let name = self.names.next().map_or("", String::as_str);
            let is_existential = side
                == Some(if matches!(head, Head::Exists(_)) { Side::Left } else { Side::Right });
            let (body, position) = (store.parts(old)[0], self.binders.len());
            self.binders.push((name, !is_existential));
            // Several binders may have the name; the one that is gone is the one meant.
            let saved = self.names.clone();
            let mut is_same = false;
            if is_existential
                && name == self.variable
                && !self.is_done
                && self.has_scope_as_arguments()
            {
                (self.removed, self.is_done) = (Some(position), true);
                is_same = self.same(body, new, side);
                (self.removed, self.is_done) = (None, is_same);
            }
            if !is_same {
                self.names = saved;
                is_same = store.head(new) == head && self.same(body, store.parts(new)[0], side);
            }
            self.binders.truncate(position);
            return is_same;
        }
        let (own, other) = (store.parts(old), store.parts(new));
        head == store.head(new)
            && own.len() == other.len()
            && own.iter().zip(other).enumerate().all(|(position, (&old, &new))| {
                let side = match (head, position) {
                    (Head::Not, _) | (Head::Implies, 0) => side.map(Side::opposite),
                    (Head::Iff, _) => None,
                    _ => side,
                };
                self.same(old, new, side)
            })
    }

    fn has_scope_as_arguments(&self) -> bool {
        let mut scope: Vec<&str> = self
            .binders
            .iter()
            .filter(|(_, is_universal)| *is_universal)
            .map(|&(name, _)| name)
            .collect();
        let mut arguments: Vec<&str> =
            self.term.arguments.iter().map(|argument| argument.name.as_str()).collect();
        scope.sort_unstable();
        arguments.sort_unstable();
        // A shadowed variable cannot be named.
        scope.dedup();
        scope == arguments
            && self.term.arguments.iter().all(|argument| argument.arguments.is_empty())
    }

    fn is_variable(&self, new: Id, position: usize) -> bool {
        let index = self.binders.len()
            - 1
            - position
            - usize::from(self.removed.is_some_and(|removed| removed > position));
        matches!(self.store.head(new), Head::Bound(found, _) if found as usize == index)
    }

    fn is_skolem_term(&self, new: Id, removed: usize) -> bool {
        let parts = self.store.parts(new);
        let fits = |(&part, argument): (&Id, &General)| {
            let position =
                self.binders[..removed].iter().rposition(|&(name, _)| name == argument.name);
            position.is_some_and(|position| self.is_variable(part, position))
        };
        self.store.symbol(new).is_some_and(|symbol| symbol.name == self.term.name)
            && parts.len() == self.term.arguments.len()
            && parts.iter().zip(&self.term.arguments).all(fits)
    }
}
