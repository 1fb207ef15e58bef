//! The LK proof as text. A line shows what its premise adds, and then the rule that is applied.

use copcert_checker::internal::{Checked, Inference, Side, Step, quote};
use pretty::{Arena, DocAllocator};

use crate::layout::{MAX_INDENTED, render};
use crate::tptp::Printer;
use crate::{ExportError, tree};

/// Longer principal formulas are cut short, since one may be principal in thousands of steps.
const MAX_PRINCIPAL_SIZE: u64 = 200;
const SHOWN_OF_LARGE_PRINCIPAL: usize = 50;

/// The rule with its choices, and the principal formulas.
pub fn describe(
    printer: &Printer,
    step: &Step,
    inference: &Inference,
    turnstile: &str,
) -> Result<(String, String), ExportError> {
    let terms = |terms: &[_]| {
        Ok(match printer.lines(terms.iter().copied())? {
            terms if terms.is_empty() => String::new(),
            terms => format!(" [{}]", terms.join(", ")),
        })
    };
    let choices = match step {
        Step::Cut(formula) => format!(" on {}", printer.line(*formula)?),
        Step::AndLeft(_, index) | Step::OrRight(_, index) => format!(" {index}"),
        Step::ForallLeft(_, chosen)
        | Step::ForallRight(_, chosen)
        | Step::ExistsLeft(_, chosen)
        | Step::ExistsRight(_, chosen) => terms(chosen)?,
        Step::Extension(index, chosen) | Step::Lemma(index, chosen) => {
            format!(" {index}{}", terms(chosen)?)
        }
        _ => String::new(),
    };
    let principal = match inference.principal[..] {
        [] => String::new(),
        [(side, formula)] if printer.meter.size(formula) > MAX_PRINCIPAL_SIZE => {
            match (side, printer.store.show_start(formula, SHOWN_OF_LARGE_PRINCIPAL)) {
                (Side::Left, start) => format!("{start} {turnstile}"),
                (Side::Right, start) => format!("{turnstile} {start}"),
            }
        }
        _ => printer.sequent(&inference.principal, turnstile)?,
    };
    Ok((step.rule() + &choices, principal))
}

pub fn text(checked: &Checked) -> Result<String, ExportError> {
    let (printer, arena) = (Printer::new(&checked.store), Arena::new());
    let mut text = String::new();
    let inputs = checked.axioms.iter().map(|input| ("axiom", input));
    let inputs = inputs.chain(checked.conjectures.iter().map(|input| ("conjecture", input)));
    let inputs =
        inputs.map(|(role, input)| (format!("{role} {}:", quote(&input.name)), input.formula));
    let extensions = checked.extensions.iter().enumerate();
    for (title, formula) in
        inputs.chain(extensions.map(|(index, (_, axiom))| (format!("extension {index}:"), *axiom)))
    {
        let formula = arena.line().append(printer.formula(&arena, formula)?).nest(4);
        text += &render(arena.text(title).append(formula).group().append(arena.hardline()));
    }
    for (index, lemma) in checked.lemmas.iter().enumerate() {
        let variables = printer.lines(lemma.variables.iter().copied())?.join(", ");
        let variables = if variables.is_empty() { variables } else { format!(" [{variables}]") };
        text +=
            &format!("\nlemma {index}{variables}: {}\n", printer.sequent(&lemma.sequent, "|-")?);
        let positions = tree::positions(lemma);
        for ((position, level), (step, inference)) in
            positions.iter().zip(tree::levels(&positions)).zip(&lemma.steps)
        {
            let margin = "  ".repeat(level.min(MAX_INDENTED));
            if position.siblings > 1 {
                text += &format!("{margin}case {}\n", printer.sequent(position.added, "|-")?);
            }
            let (rule, principal) = describe(&printer, step, inference, "|-")?;
            text += &format!(
                "{margin}  {rule}{}{principal}",
                if principal.is_empty() { "" } else { ": " }
            );
            if let [added] = &inference.premises[..] {
                text += &format!("  adds  {}", printer.sequent(added, "|-")?);
            }
            text.push('\n');
        }
    }
    Ok(text)
}
