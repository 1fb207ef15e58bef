//! Respells a first-order statement that is written in THF, so that the TFF parser can read it.

use copcert_checker::internal::{Lexer, MAX_NESTING, Source, Token};

use super::statements::Outline;

enum Tree<'a> {
    /// A symbol, which can be applied.
    Name(&'a str),
    Variable(&'a str),
    Operator(&'a str),
    Round(Vec<Tree<'a>>),
    Square(Vec<Tree<'a>>),
}

/// The statement in TFF, without its annotation. There is none if it is truly higher-order.
pub fn as_tff(source: &Source, outline: &Outline) -> Option<String> {
    let mut lexer = Lexer::new(source, outline.formula.start).ok()?;
    let trees = trees(&mut lexer, outline.formula.end, 0)?;
    let body = if outline.role == "type" { declaration(&trees)? } else { formula(&trees)? };
    let heading = source.text.get(outline.whole.start + "thf".len()..outline.formula.start)?;
    Some(format!("tff{heading}{body})."))
}

fn trees<'a>(lexer: &mut Lexer<'a>, end: usize, depth: u32) -> Option<Vec<Tree<'a>>> {
    let mut found = Vec::new();
    while lexer.start < end && !lexer.sees(")") && !lexer.sees("]") {
        let (start, source) = (lexer.start, lexer.source);
        let token = lexer.take().ok().filter(|_| depth < MAX_NESTING)?;
        let text = &source.text[start..lexer.taken];
        found.push(match token {
            Token::Operator(bracket @ ("(" | "[")) => {
                let inner = trees(lexer, end, depth + 1)?;
                lexer.expect(if bracket == "(" { ")" } else { "]" }).ok()?;
                if bracket == "(" { Tree::Round(inner) } else { Tree::Square(inner) }
            }
            Token::Operator(_) => Tree::Operator(text),
            Token::Variable(_) => Tree::Variable(text),
            _ => Tree::Name(text),
        });
    }
    Some(found)
}

fn formula(mut trees: &[Tree]) -> Option<String> {
    let (mut words, mut follows_name) = (Vec::new(), false);
    while let Some(first) = trees.first() {
        let mut length = 1;
        while let Some([Tree::Operator("@"), _]) = trees.get(length..length + 2) {
            length += 2;
        }
        // Brackets after a name hold its arguments.
        let applied = if follows_name { None } else { term(&trees[..length]) };
        words.push(match (applied, first) {
            (Some(term), _) => term,
            _ if length > 1 => return None,
            (_, Tree::Round(inner)) => format!("({})", formula(inner)?),
            (_, Tree::Square(inner)) => format!("[{}]", formula(inner)?),
            (_, Tree::Name(text) | Tree::Variable(text) | Tree::Operator(text)) => text.to_string(),
        });
        (follows_name, trees) = (matches!(first, Tree::Name(_)), &trees[length..]);
    }
    Some(words.join(" "))
}

fn term(trees: &[Tree]) -> Option<String> {
    let (mut trees, mut arguments) = (trees, Vec::new());
    let name = loop {
        match trees {
            [Tree::Name(name)] => break name,
            [Tree::Variable(name)] if arguments.is_empty() => break name,
            [Tree::Round(inner)] => trees = inner,
            [function @ .., Tree::Operator("@"), argument] => {
                arguments.push(std::slice::from_ref(argument));
                trees = function;
            }
            _ => return None,
        }
    };
    let arguments: Vec<String> = arguments.into_iter().rev().map(term).collect::<Option<_>>()?;
    Some(match arguments.is_empty() {
        true => name.to_string(),
        false => format!("{name}({})", arguments.join(",")),
    })
}

fn declaration(trees: &[Tree]) -> Option<String> {
    let (name, mut rest) = match trees {
        [Tree::Round(inner)] => return declaration(inner),
        [Tree::Name(name), Tree::Operator(":"), rest @ ..] => (name, rest),
        _ => return None,
    };
    let mut arguments = Vec::new();
    loop {
        match rest {
            [Tree::Round(inner)] => rest = inner,
            [Tree::Name(argument), Tree::Operator(">"), more @ ..] => {
                arguments.push(*argument);
                rest = more;
            }
            [Tree::Name(result)] if arguments.is_empty() => {
                return Some(format!("{name}: {result}"));
            }
            [Tree::Name(result)] => {
                return Some(format!("{name}: ({}) > {result}", arguments.join(" * ")));
            }
            _ => return None,
        }
    }
}
