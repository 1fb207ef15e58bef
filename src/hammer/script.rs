//! The tactic that proved a theorem, as steps that can be tried on another goal.

use crate::shared::ocaml::{Kind, Token, tokens};

const MAX_STEPS: usize = 12;
const MAX_STEP_BYTES: usize = 500;

/// A step with such a word searches, as the hammer does itself, waits for another program, or is
/// more than a tactic.
fn ends_script(word: &str) -> bool {
    ["MESON_TAC", "METIS_TAC", "COPCERT", "copcert", "CHEAT", "SOS"]
        .iter()
        .any(|it| word.contains(it))
        || ["let", "fun", "function", "if", "match", "try", "mk_thm", "new_axiom"].contains(&word)
}

/// On one line and without comments, in parentheses unless it is one application.
fn step(phrase: &str, own: &[(usize, Token)]) -> Option<String> {
    let (mut text, mut end, mut is_compound) = (String::new(), own.first()?.1.place.start, false);
    for (depth, Token { kind, place }) in own {
        let source = &phrase[place.clone()];
        let is_unsafe = match kind {
            Kind::Word => ends_script(source),
            // A comment in a quotation ends with its line.
            Kind::Quoted => {
                source.contains("//") || source.starts_with('"') && source.contains('\n')
            }
            Kind::Sign(';') => *depth == 0,
            Kind::Sign(sign) => !"()[],@".contains(*sign),
            Kind::End | Kind::Unclosed => true,
        };
        if is_unsafe {
            return None;
        }
        is_compound |= *depth == 0 && source == "ORELSE";
        text.extend((end < place.start).then_some(' '));
        text += &Vec::from_iter(source.lines().map(str::trim)).join(" ");
        end = place.end;
    }
    (text.len() <= MAX_STEP_BYTES).then(|| if is_compound { format!("({text})") } else { text })
}

#[derive(Default, PartialEq, Eq, Hash)]
pub struct Script {
    pub steps: Vec<String>,
    /// Whether they are the whole proof.
    is_whole: bool,
}

impl Script {
    /// Its last step, if that ended the proof with no lemma and no term, as a decision procedure does.
    pub fn closer(&self) -> Option<&str> {
        let last = self.steps.last().filter(|_| self.is_whole)?;
        (!last.trim_end_matches("[]").contains(['[', '`'])).then_some(last)
    }
}

/// The first steps of `NAME = prove (QUOTATION, STEP THEN STEP ...)`, up to one that cannot be
/// used or that branches.
pub fn script(phrase: &str, name: &str) -> Script {
    let all: Vec<Token> = tokens(phrase).collect();
    let source = |token: &Token| &phrase[token.place.clone()];
    let is_start = |own: &[Token]| {
        own[..4].iter().map(source).eq([name, "=", "prove", "("])
            && own[4].kind == Kind::Quoted
            && source(&own[5]) == ","
    };
    let Some(start) = all.windows(6).position(is_start) else { return Script::default() };
    let (mut script, mut own, mut depth) = (Script::default(), Vec::new(), 0);
    for token in all.into_iter().skip(start + 6) {
        let word = source(&token);
        if depth == 0 && ["THEN", "THENL", ")", "]"].contains(&word) {
            let Some(text) = step(phrase, &std::mem::take(&mut own)) else { break };
            script.steps.push(text);
            script.is_whole = word == ")";
            if word != "THEN" || script.steps.len() == MAX_STEPS {
                break;
            }
        } else {
            depth = depth + usize::from(["(", "["].contains(&word))
                - usize::from([")", "]"].contains(&word));
            own.push((depth, token));
        }
    }
    script
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(tactic: &str) -> Script {
        script(&format!("let B = prove(`q`, NO_TAC) and A = prove\r\n (`p`, {tactic});;"), "A")
    }

    #[test]
    fn steps_come_on_one_line_without_comments() {
        assert_eq!(
            of("X[a; (* THEN *)\r\n  b] THEN Y `x\r\n  y` THEN (U THEN V) THEN P ORELSE Q").steps,
            ["X[a; b]", "Y `x y`", "(U THEN V)", "(P ORELSE Q)"]
        );
    }

    #[test]
    fn a_script_ends_where_it_branches_searches_or_does_more_than_prove() {
        assert_eq!(of("X THEN Y THENL [U; V] THEN W").steps, ["X", "Y"]);
        for step in [
            "ASM_MESON_TAC[]",
            "COPCERT_HAMMER_TAC",
            "CHEAT_TAC",
            "(flag := true; Y)",
            "Y; Z",
            "if c then Y else Z",
            "CONV_TAC REAL_SOS",
            "W(Sys.command)",
            "W(fun g -> Y)",
            "Y `x // y\n`",
            "",
        ] {
            assert_eq!(of(&format!("X THEN {step} THEN Z")).steps, ["X"], "{step}");
        }
        assert!(script("let A = SPEC_ALL B;;", "A").steps.is_empty());
    }

    #[test]
    fn only_a_bare_last_step_is_a_closer() {
        assert_eq!(of("X[a] THEN ASM Y[]").closer(), Some("ASM Y[]"));
        for tactic in ["X THEN Y[a]", "X `t`", "X THEN MESON_TAC[]", "X THENL [U; V]"] {
            assert_eq!(of(tactic).closer(), None, "{tactic}");
        }
    }
}
