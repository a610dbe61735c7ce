//! The steps that an algorithm reported, as prose with formulas.

use hensel_arith::control::{Math, Step};
use itertools::Itertools;

use super::formulas::{Style, Writer, is_prose, shortened};

/// Of a run with more steps than this, the middle is left out.
const MOST_STEPS: usize = 400;
const MOST_DEPTH: usize = 4;

/// A step as its reader gets it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenStep {
    pub stage: String,
    pub depth: usize,
    pub parts: Vec<Part>,
}

/// Prose, or a formula with its TeX.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub text: String,
    pub tex: Option<String>,
}

impl WrittenStep {
    fn new(step: &Step, least_depth: usize) -> Self {
        let [plain, tex] = [Style::Plain, Style::Tex].map(|style| Writer::new(step, style));
        let (mut values, mut parts) = (step.values.iter(), Vec::<Part>::new());
        let mut push = |part: Part| match parts.last_mut() {
            Some(last) if last.tex.is_none() && part.tex.is_none() => last.text += &part.text,
            _ => parts.extend((!part.text.is_empty()).then_some(part)),
        };
        let formula = |pattern: &str, values: &[&Math]| Part {
            text: plain.fill(pattern, values),
            tex: Some(tex.fill(pattern, values)),
        };
        for (place, stretch) in step.sentence.split('$').enumerate() {
            if place % 2 == 1 {
                push(formula(stretch, &values.by_ref().take(stretch.matches("{}").count()).collect_vec()));
                continue;
            }
            for (place, prose) in stretch.split("{}").enumerate() {
                if place > 0
                    && let Some(value) = values.next()
                {
                    push(if is_prose(value) {
                        Part { text: plain.write(value), tex: None }
                    } else {
                        formula("{}", &[value])
                    });
                }
                push(Part { text: prose.into(), tex: None });
            }
        }
        Self { stage: format!("{:?}", step.stage).to_lowercase(), depth: step.depth - least_depth, parts }
    }

    /// The whole sentence. A matrix has lines of its own.
    pub fn text(&self) -> String {
        self.parts.iter().map(|part| &*part.text).collect()
    }

    fn paragraph(&self, width: usize) -> String {
        let (indent, sentence) = (12 + 2 * self.depth.min(MOST_DEPTH), self.text());
        let (first, later) = (format!("{:indent$}", self.stage), " ".repeat(indent + 2));
        let options = textwrap::Options::new(width.max(40)).initial_indent(&first).subsequent_indent(&later);
        let (prose, grid) = sentence.split_once('\n').unwrap_or((&sentence, ""));
        let options = options
            .break_words(false)
            .word_separator(textwrap::WordSeparator::AsciiSpace)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        std::iter::once(textwrap::fill(prose.trim_end(), options))
            .chain(grid.lines().map(|line| format!("{later}{line}")))
            .join("\n")
    }
}

pub fn written_steps(steps: &[Step]) -> Vec<WrittenStep> {
    let least_depth = steps.iter().map(|step| step.depth).min().unwrap_or(0);
    let gap = |count| WrittenStep {
        stage: "omitted".into(),
        depth: 0,
        parts: vec![Part { text: format!("... {count} more steps ..."), tex: None }],
    };
    shortened(steps, MOST_STEPS, |step| WrittenStep::new(step, least_depth), gap)
}

/// A paragraph for each step, beside its stage.
pub fn paragraphs(steps: &[WrittenStep], width: usize) -> String {
    steps.iter().map(|step| step.paragraph(width)).join("\n")
}
