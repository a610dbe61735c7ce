//! Numbers as tables spell them: with a decimal comma, grouped digits or a percent sign.

use itertools::Itertools;

/// What groups digits, and never ends the whole part.
const SPACES: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}'];

/// Which decimal marks the numbers of a table plainly use.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    point: bool,
    comma: bool,
}

impl Marks {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        cells.filter_map(|cell| Numeral::of(cell.trim())).fold(Self::default(), |marks, numeral| {
            match numeral.readings {
                [Some(_), None] => Self { point: true, ..marks },
                [None, Some(_)] => Self { comma: true, ..marks },
                _ => marks,
            }
        })
    }
}

/// A cell that is a number, with a decimal point or with a decimal comma.
pub(super) struct Numeral {
    /// In the language, for each of the two that fits.
    readings: [Option<String>; 2],
    has_comma: bool,
}

impl Numeral {
    pub fn of(text: &str) -> Option<Self> {
        let (is_negative, rest) = text
            .strip_prefix(['-', '\u{2212}', '\u{2013}'])
            .map_or((false, text.strip_prefix('+').unwrap_or(text)), |rest| (true, rest));
        let (rest, below) = match (rest.strip_suffix('%'), rest.split_once('/')) {
            (Some(rest), _) => (rest.trim_end(), "100"),
            (_, Some((above, below))) if is_digits(above) && is_digits(below) => (above, below),
            _ => (rest, "1"),
        };
        let (mantissa, exponent) = rest.split_once(['e', 'E']).unwrap_or((rest, "0"));
        let sign = if is_negative { "-" } else { "" };
        let reading = |marks| Some(format!("{sign}{}e{exponent}/{below}", plain(mantissa, marks)?));
        let readings = [['.', ','], [',', '.']].map(reading);
        let is_number = is_digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent)) && readings != [None, None];
        is_number.then(|| Self { readings, has_comma: mantissa.contains(',') })
    }

    /// In the language, or else why it could mean two things.
    pub fn spelled(self, marks: Marks) -> Result<String, &'static str> {
        match (self.readings, marks.point, marks.comma) {
            ([Some(first), Some(second)], ..) if first == second => Ok(first),
            ([Some(only), None] | [None, Some(only)], ..)
            | ([Some(only), _], true, false)
            | ([_, Some(only)], false, true) => Ok(only),
            ([Some(decimal), _], _, false) if !self.has_comma => Ok(decimal),
            _ => Err(
                "whose mark may group thousands or start the decimals; write it without groups, and with a decimal point",
            ),
        }
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// With a decimal point and no groups, if it is a number with this decimal mark and this mark for groups.
fn plain(text: &str, [decimal, grouping]: [char; 2]) -> Option<String> {
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    let groups = whole.split(|next| next == grouping || SPACES.contains(&next)).collect_vec();
    let are_groups = match &groups[..] {
        [only] => is_digits(only) || only.is_empty() && !fraction.is_empty(),
        [first, others @ ..] => {
            is_digits(first)
                && first.len() <= 3
                && !first.starts_with('0')
                && others.iter().all(|group| is_digits(group) && group.len() == 3)
        }
        [] => false,
    };
    (are_groups && (fraction.is_empty() || is_digits(fraction))).then(|| format!("0{}.{fraction}0", groups.concat()))
}

/// Whether it is three numbers with one mark between them, as in `2024-01-02`.
pub(super) fn is_date(text: &str) -> bool {
    let is_day = |parts: Vec<&str>| parts.len() == 3 && parts.iter().all(|part| is_digits(part) && part.len() <= 4);
    ['-', '/', '.'].into_iter().any(|mark| is_day(text.split(mark).collect()))
}

/// Whether it is a number without a sign in brackets, as accounts show a loss.
pub(super) fn is_bracketed(text: &str) -> bool {
    let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inner.is_some_and(|inner| {
        inner.starts_with(|first: char| first.is_ascii_digit()) && !inner.contains('/') && Numeral::of(inner).is_some()
    })
}
