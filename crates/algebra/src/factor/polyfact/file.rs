//! What POLYFACT has learned, as text. The format is described in docs/polyfact.md.

use itertools::Itertools;

use super::Knowledge;
use super::classes::{Class, bits};

const HEADER: &str = "hensel polyfact";
const VERSION: u64 = 1;

impl Knowledge {
    pub fn to_text(&self) -> String {
        let classes = self
            .term_counts
            .leaves()
            .into_iter()
            .map(|(class, counts)| format!("class {} {}\n", bits(&class.0), counts.iter().join(" ")));
        let history = self.history.iter().map(|(features, count)| format!("history {} {count}\n", bits(features)));
        let lines: Vec<String> = classes.chain(history).collect();
        format!("{HEADER} {VERSION}\n{}end {}\n", lines.concat(), lines.len())
    }

    /// Reads [`Self::to_text`], or says what is wrong with it.
    pub fn from_text(text: &str) -> Result<Self, String> {
        let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
        match lines.next().and_then(|(_, line)| line.strip_prefix(HEADER)?.trim().parse::<u64>().ok()) {
            Some(VERSION) => {}
            Some(version) if version > VERSION => {
                return Err(format!("it has format {version}, and this hensel reads only up to format {VERSION}"));
            }
            _ => return Err(format!("it does not start with `{HEADER} {VERSION}`")),
        }
        let mut knowledge = Self::default();
        while let Some((number, line)) = lines.next() {
            let words: Vec<&str> = line.split_whitespace().collect();
            if let ["end", count] = words[..] {
                let is_whole = count.parse() == Ok(knowledge.term_counts.leaves().len() + knowledge.history.len())
                    && lines.next().is_none();
                return if is_whole {
                    Ok(knowledge)
                } else {
                    Err(format!("it does not hold the {count} records that line {number} announces"))
                };
            }
            knowledge.read_record(&words).ok_or(format!("line {number} is damaged"))?;
        }
        Err("it is cut short: the line `end` is missing".into())
    }

    fn read_record(&mut self, words: &[&str]) -> Option<()> {
        let [kind, features, counts @ ..] = words else { return None };
        let features: Vec<bool> =
            features.chars().map(|digit| digit.to_digit(2).map(|bit| bit == 1)).collect::<Option<_>>()?;
        let counts: Vec<u64> = counts.iter().map(|count| count.parse().ok()).collect::<Option<_>>()?;
        match (*kind, &counts[..]) {
            ("class", _) => self.term_counts.set(Class(features.try_into().ok()?), counts.try_into().ok()?),
            ("history", &[count]) => *self.history.entry(features.try_into().ok()?).or_default() = count,
            _ => return None,
        }
        Some(())
    }
}
