//! The phrases that proved the loaded theorems, read off their source files.

use std::ops::Range;
use std::path::Path;

use copcert_checker::internal::decode;
use rustc_hash::FxHashMap;

use super::request::{Request, Theorem};
use crate::shared::ocaml::{Kind, tokens};

const MAX_SOURCE_BYTES: u64 = 64 << 20;
/// A longer phrase is a whole module, and says nothing about one theorem.
const MAX_PHRASE_BYTES: usize = 100_000;

/// The text up to a `;;`.
struct Phrase {
    lines: Range<usize>,
    place: Range<usize>,
    /// The theorems that it names outside comments, strings and quotations, in order.
    named: Vec<usize>,
}

struct File {
    text: String,
    phrases: Vec<Phrase>,
}

impl File {
    /// A device or a pipe, such as the toplevel's own input, is left alone.
    fn read(path: &Path, positions: &FxHashMap<&str, usize>) -> Option<File> {
        path.metadata().ok().filter(|it| it.is_file() && it.len() <= MAX_SOURCE_BYTES)?;
        let text = decode(&std::fs::read(path).ok()?);
        let breaks = |place: Range<usize>| text[place].bytes().filter(|&it| it == b'\n').count();
        let (mut phrases, mut named) = (Vec::new(), Vec::new());
        let (mut start, mut end, mut line) = (None, 0, 1);
        for token in tokens(&text) {
            let first = *start.get_or_insert(token.place.start);
            if token.kind == Kind::Word {
                named.extend(positions.get(&text[token.place]));
            } else if token.kind == Kind::End {
                let (place, first_line) = (first..token.place.end, line + breaks(end..first));
                (start, end, line) = (None, place.end, first_line + breaks(place.clone()));
                named.sort_unstable();
                named.dedup();
                let (lines, named) = (first_line..line + 1, std::mem::take(&mut named));
                phrases.extend((place.len() <= MAX_PHRASE_BYTES).then_some(Phrase {
                    lines,
                    place,
                    named,
                }));
            }
        }
        Some(File { text, phrases })
    }
}

pub struct Sources {
    files: FxHashMap<u32, File>,
    /// By theorem: its file, and the position of its phrase there.
    phrases: Vec<Option<(u32, usize)>>,
    /// Those that a call of the hammer is about to bind again. Their values are the old ones.
    pub pending: Vec<usize>,
}

impl Sources {
    /// The newest phrase is never used, since it may be the one that is proving the goal.
    pub fn new(request: &Request, positions: &FxHashMap<&str, usize>) -> Sources {
        let files = request.files.iter();
        let files: FxHashMap<u32, File> =
            files.filter_map(|(&file, path)| Some((file, File::read(path, positions)?))).collect();
        let mut pending = Vec::new();
        let find = |(position, theorem): (usize, &Theorem)| {
            let (file, line) = theorem.place;
            let File { text, phrases } = files.get(&file)?;
            let first = phrases.partition_point(|phrase| phrase.lines.end <= line);
            let around = (first..phrases.len()).map(|at| (at, &phrases[at]));
            let (at, phrase) = around
                .take_while(|(_, phrase)| phrase.lines.contains(&line))
                .find(|(_, phrase)| phrase.named.contains(&position))?;
            let is_running = file == request.newest.0 && phrase.lines.contains(&request.newest.1);
            let hammers = || text[phrase.place.clone()].to_lowercase().contains("hammer");
            pending.extend((is_running && hammers()).then_some(position));
            (!is_running).then_some((file, at))
        };
        let phrases = request.theorems.iter().enumerate().map(find).collect();
        Sources { files, phrases, pending }
    }

    fn phrase(&self, theorem: usize) -> Option<(&File, &Phrase)> {
        self.phrases[theorem].map(|(file, at)| (&self.files[&file], &self.files[&file].phrases[at]))
    }

    /// The earlier theorems that a theorem's phrase names.
    pub fn dependencies(&self, theorem: usize) -> &[usize] {
        let named = self.phrase(theorem).map_or(&[][..], |(_, phrase)| &phrase.named);
        &named[..named.partition_point(|&other| other < theorem)]
    }

    pub fn text(&self, theorem: usize) -> &str {
        self.phrase(theorem).map_or("", |(file, phrase)| &file.text[phrase.place.clone()])
    }
}
