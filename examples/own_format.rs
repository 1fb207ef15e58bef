//! Builds a problem, proves it, and prints the proof as S-expressions.
//!
//! Run it with `cargo run --example own_format`. It uses documented items only.

use std::error::Error;

use copcert::build::{self, BuildError, Function, Predicate, ProblemBuilder, Sort};
use copcert::inspect::{
    Binder, Formula, FormulaShape, Rule, Sequent, Symbol, Term, TermShape, Variable, View,
};
use copcert::{Options, Problem, prove};

/// Everyone has a home, and lives there. So the mayor lives somewhere.
fn problem() -> Result<Problem, BuildError> {
    use build::{Formula, Variable};
    let (person, town) = (Sort::new("person")?, Sort::new("town")?);
    let mayor = Function::new("the mayor", [], &person)?.apply([])?;
    let home = Predicate::new("home", [&person, &town])?;
    let lives = Predicate::new("lives", [&person, &town])?;
    let (p, t) = (Variable::new("P", &person), Variable::new("T", &town));
    let is_home = home.apply([p.term(), t.term()])?;
    let lives_there = Formula::implies(is_home.clone(), lives.apply([p.term(), t.term()])?);

    ProblemBuilder::new()
        .axiom("has_home", &Formula::forall([&p], Formula::exists([&t], is_home)))?
        .axiom("at_home", &Formula::forall([&p, &t], lives_there))?
        .conjecture("goal", &Formula::exists([&t], lives.apply([mayor, t.term()])?))?
        .build("mayor.p")
}

fn list(head: &str, items: impl IntoIterator<Item = String>) -> String {
    format!("({head}{})", items.into_iter().map(|item| format!(" {item}")).collect::<String>())
}

/// A name can be any text, and two symbols can have the same.
fn symbol(symbol: Symbol) -> String {
    format!("{:?}#{}", symbol.name(), symbol.index())
}

fn variable(variable: Variable) -> String {
    format!("v{}", variable.id())
}

fn application(head: Symbol, arguments: Vec<Term>, depth: usize) -> String {
    list(&symbol(head), arguments.into_iter().map(|argument| term(argument, depth)))
}

/// `depth` counts the binders around the term, and each is named by its own depth.
fn term(term: Term, depth: usize) -> String {
    match term.shape() {
        TermShape::Variable(free) => variable(free),
        TermShape::Bound(index) => format!("x{}", depth - 1 - index),
        TermShape::Application(head, arguments) => application(head, arguments, depth),
        newer => unimplemented!("{newer:?}"),
    }
}

fn formula(whole: Formula, depth: usize) -> String {
    let connective = |name, parts: &[Formula]| {
        list(name, parts.iter().map(|&part| formula(part, depth)).collect::<Vec<_>>())
    };
    let quantifier = |name, binder: Binder| {
        let declaration = format!("(x{depth} {:?})", binder.sort().spelling());
        list(name, [declaration, formula(binder.body(), depth + 1)])
    };
    match whole.shape() {
        FormulaShape::Atom(head, arguments) => application(head, arguments, depth),
        FormulaShape::Equal(left, right) => list("=", [term(left, depth), term(right, depth)]),
        FormulaShape::Not(part) => connective("not", &[part]),
        FormulaShape::And(parts) => connective("and", &parts),
        FormulaShape::Or(parts) => connective("or", &parts),
        FormulaShape::Implies(premise, conclusion) => connective("=>", &[premise, conclusion]),
        FormulaShape::Iff(left, right) => connective("<=>", &[left, right]),
        FormulaShape::Forall(binder) => quantifier("forall", binder),
        FormulaShape::Exists(binder) => quantifier("exists", binder),
        newer => unimplemented!("{newer:?}"),
    }
}

fn sequent(sequent: &Sequent) -> String {
    let left = sequent.left.iter().map(|&each| list("left", [formula(each, 0)]));
    let right = sequent.right.iter().map(|&each| list("right", [formula(each, 0)]));
    left.chain(right).map(|text| format!(" {text}")).collect()
}

/// What a step has chosen besides its formulas.
fn choices(rule: Rule) -> String {
    let terms = |terms: Vec<Term>| list("at", terms.into_iter().map(|each| term(each, 0)));
    match rule {
        Rule::ForallLeft(_, at) | Rule::ExistsRight(_, at) => format!(" {}", terms(at)),
        Rule::ForallRight(_, new) | Rule::ExistsLeft(_, new) => {
            format!(" {}", list("new", new.into_iter().map(variable)))
        }
        Rule::Extension(extension, at) => format!(" {} {}", extension.index(), terms(at)),
        Rule::Lemma(lemma, at) => format!(" {} {}", lemma.index(), terms(at)),
        _ => String::new(),
    }
}

fn print(view: &View) {
    for input in view.axioms().into_iter().chain(view.conjectures()) {
        println!("({} {:?} {})", input.role(), input.name(), formula(input.formula(), 0));
    }
    for extension in view.extensions() {
        let head =
            list(&symbol(extension.symbol()), extension.variables().into_iter().map(variable));
        println!("(extension {} {head} {})", extension.index(), formula(extension.axiom(), 0));
    }
    for lemma in view.lemmas() {
        let variables = list("for", lemma.variables().into_iter().map(variable));
        print!("(lemma {} {variables}{}", lemma.index(), sequent(&lemma.sequent()));
        for step in lemma.steps() {
            let (rule, principal) = (choices(step.rule()), sequent(&step.principal()));
            print!("\n  (step {} {}{rule}{principal}", step.index(), step.rule_name());
            for premise in step.premises() {
                print!("\n    (by {}{})", premise.proof.index(), sequent(&premise.added));
            }
            print!(")");
        }
        println!(")");
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let outcome = prove(&problem()?, &Options::default())?;
    let proof = outcome.proof.ok_or_else(|| format!("no proof: {}", outcome.status))?;
    print(&View::new(proof.theorem()));
    Ok(())
}
