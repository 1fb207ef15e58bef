//! Proofs of polymorphic problems. Such a proof can be rebuilt if it first takes its formulas to
//! ground types, by the steps `instantiate_types` and `skolemize_types` of copcert's own export.
//! It is then rewritten as a proof whose leaves are those instances.

use copcert_checker::Problem;
use copcert_checker::internal::{Input, Instance, Lexer, Signature, Source, Token, quote};
use copcert_exporters::internal::{Printer, Spelling, with_constants, written_negation};
use rustc_hash::FxHashMap;

use super::annotation::{Kind, Origin};
use super::derivation::Derivation;
use super::statements::Outline;
use crate::lk::Id;

const POLYMORPHIC: &str = "it has type variables, and only steps at ground types can be rebuilt";

fn source_of(text: &str) -> Source {
    Source { path: Default::default(), text: text.into() }
}

fn tokens(source: &Source) -> Vec<Token<'_>> {
    let Ok(mut lexer) = Lexer::new(source, 0) else { return Vec::new() };
    std::iter::from_fn(|| lexer.take().ok().filter(|token| *token != Token::End)).collect()
}

fn is_same_text(first: &str, second: &str) -> bool {
    tokens(&source_of(first)) == tokens(&source_of(second))
}

/// Each `bind(A, $fot(TYPE))` of a step's annotation.
fn bindings(source: &Source, outline: &Outline) -> Option<Vec<(String, Spelling)>> {
    let (mut lexer, mut found) = (Lexer::new(source, outline.annotation?).ok()?, Vec::new());
    while lexer.start < outline.whole.end {
        if lexer.take().ok()? == Token::Word("bind".into()) && lexer.accept("(").ok()? {
            let Token::Variable(variable) = lexer.take().ok()? else { return None };
            lexer.expect(",").ok()?;
            found.push((variable.into(), Spelling::read(&mut lexer, 0)?.parts.pop()?));
        }
    }
    Some(found)
}

/// The problem with the instances that the proof takes, and the proof from those; or else a remark.
pub fn ground(problem: &Problem, proof: &Derivation) -> Result<(Problem, Derivation), String> {
    let source = proof.source();
    let origin = |outline| proof.origin(outline).unwrap_or_default();
    let steps: Vec<(&Outline, Origin)> =
        proof.outlines().iter().map(|it| (it, origin(it))).collect();
    let has_rule = |origin: &Origin, rule: &str| origin.rules == [rule];
    let mut constants = Vec::new();
    for (outline, _) in steps.iter().filter(|it| has_rule(&it.1, "skolemize_types")) {
        let own = bindings(source, outline).into_iter().flatten();
        constants.extend(own.map(|(variable, constant)| (variable, constant.head)));
    }
    let variables: Vec<_> = constants.iter().map(|it| (it.1.clone(), it.0.clone())).collect();
    let mut store = problem.store().clone();
    store.signature = with_new_types(problem, &constants)?;
    let printer = Printer::new(&store);
    let line = |formula: Id| printer.line(formula).map_err(|error| error.to_string());

    let (mut text, mut instances) = (String::new(), Vec::new());
    let mut leaves: FxHashMap<&str, &Input> = FxHashMap::default();
    for (outline, origin) in &steps {
        let refuse = |reason: &str| format!("step {}: {reason}", quote(&outline.name));
        let (whole, formula) = (&outline.whole, &source.text[outline.formula.clone()]);
        let head = &source.text[whole.start..outline.formula.start.max(whole.start)];
        let tail = &source.text[outline.formula.end.max(whole.start)..whole.end];
        let written = source_of(formula);
        let words = tokens(&written);
        let is_stated = |input: &&Input| {
            origin.kind == Kind::Leaf
                && *origin.name_in_file.as_ref().unwrap_or(&outline.name) == input.name
                && is_same_text(formula, &input.text)
        };
        let parent = origin.parents.first().filter(|_| origin.parents.len() == 1);
        let statement = if outline.role == "type" {
            // The problem's own declaration holds, however the proof spells it.
            let is_known = |word: &Token| matches!(word, Token::Word(name) if store.signature.schemes.contains_key(&**name));
            match words.iter().find(|word| matches!(word, Token::Word(_))).is_some_and(is_known) {
                true => String::new(),
                false => source.text[whole.clone()].into(),
            }
        } else if has_rule(origin, "instantiate_types") {
            let axiom = parent.and_then(|name| leaves.get(name.as_str()));
            let (Some(axiom), Some(bindings)) = (axiom, bindings(source, outline)) else {
                return Err(refuse("it must bind the type variables of one earlier leaf"));
            };
            let value = |(variable, _): &(String, String)| {
                let bound = bindings.iter().find(|it| it.0 == *variable);
                let bound = bound.ok_or_else(|| refuse(&format!("it does not bind {variable}")))?;
                Ok(bound.1.clone().renamed(&variables).to_string())
            };
            let types = axiom.types.iter().map(value).collect::<Result<_, String>>()?;
            instances.push(Instance { axiom: axiom.name.clone(), types });
            format!("{head}{formula}, file(problem, {})).", quote(&axiom.name))
        } else if let Some(parent) = parent.filter(|_| has_rule(origin, "skolemize_types")) {
            format!("{head}{formula}, inference(copy, [status(thm)], [{}])).", quote(parent))
        } else if !words.contains(&Token::Defined("$tType")) {
            source.text[whole.clone()].into()
        } else if let Some(axiom) = problem.polymorphic_axioms().iter().find(is_stated) {
            leaves.insert(&outline.name, axiom);
            String::new()
        } else if let Some(conjecture) = problem.conjectures().iter().find(is_stated) {
            format!("{head}{}{tail}", line(conjecture.formula)?)
        } else if let Some(conjecture) = problem.conjecture()
            && is_same_text(formula, &written_negation(problem.conjectures()))
        {
            format!("{head}~ ({}){tail}", line(conjecture)?)
        } else {
            return Err(refuse(POLYMORPHIC));
        };
        text += &statement;
        text.push('\n');
    }
    let ground = problem.with_instances(&instances)?;
    let spelt = with_new_types(&ground, &constants)?;
    let rewritten =
        Derivation::parse(&source.path, text.as_bytes()).map_err(|it| it.to_string())?;
    Ok((ground, rewritten.spelt_as(Some(spelt))))
}

fn with_new_types(problem: &Problem, constants: &[(String, String)]) -> Result<Signature, String> {
    let own = &problem.store().signature;
    let spelt = with_constants(own, constants);
    match (own.sorts.len(), own.symbols.len()) == (spelt.sorts.len(), spelt.symbols.len()) {
        true => Ok(spelt),
        false => {
            Err("the types that the proof gives to the conjecture's variables are not new".into())
        }
    }
}
