//! From the tokens of one statement to its tree, by binding powers. They are Maxima's.

use hensel_arith::control::limits;

use super::operator::{CLAUSES, INFIX};
use super::token::{Kind, Token};
use super::{Clause, Fixity, Grammar, Op, Operator, Span, SyntaxError, Tree, is_plain_name};

type Parsed<T = Tree> = Result<T, SyntaxError>;

const SIGN: u8 = 134;
const POSTFIX: u8 = 160;
const QUOTE: u8 = 190;
const APPLY: u8 = 200;
const NOT: u8 = 70;
const BRANCH: u8 = 25;
const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

/// The last token is a terminator or the end.
pub(super) fn parse(text: &str, mut tokens: Vec<Token>, grammar: &Grammar) -> Parsed {
    check_tokens(&tokens)?;
    tokens.reverse();
    let start = tokens[tokens.len() - 1].span.start;
    let mut parser = Parser { text, grammar, tokens, previous: start..start, depth: 0 };
    let mut parts = parser.separated()?;
    if parser.tokens.len() > 1 {
        return Err(parser.unexpected("an operator or `;`"));
    }
    if parts.len() == 1 {
        return Ok(parts.swap_remove(0));
    }
    // `a, b` at the top is short for `ev(a, b)`.
    parts.insert(0, Tree::Name("ev".into()));
    Ok(Tree::Form(Op::Call, parts, start..parser.previous.end))
}

/// Finds faulty tokens and unmatched brackets.
fn check_tokens(tokens: &[Token]) -> Parsed<()> {
    let mut open: Vec<(&str, &Span)> = Vec::new();
    for Token { kind, span } in tokens {
        let problem = match kind {
            Kind::Invalid(message) => message.clone(),
            Kind::Unclosed(closer) => {
                format!("this {} is never closed; add `{closer}`", if *closer == "*/" { "comment" } else { "string" })
            }
            Kind::Mark(opener) if let Some((_, closer)) = BRACKETS.iter().find(|pair| pair.0 == *opener) => {
                open.push((closer, span));
                let Err(error) = limits::NESTING.check(open.len()) else { continue };
                error.to_string()
            }
            Kind::Mark(closer @ (")" | "]" | "}")) => match open.pop() {
                Some((wanted, _)) if wanted == *closer => continue,
                Some((wanted, span)) => {
                    return Err(SyntaxError::new(
                        format!("this bracket needs `{wanted}`, but `{closer}` comes first"),
                        span.clone(),
                    ));
                }
                None => format!("this `{closer}` closes no bracket"),
            },
            _ => continue,
        };
        return Err(SyntaxError::new(problem, span.clone()));
    }
    open.pop().map_or(Ok(()), |(closer, span)| {
        Err(SyntaxError::new(format!("this bracket is never closed; add `{closer}`"), span.clone()))
    })
}

struct Parser<'a> {
    text: &'a str,
    grammar: &'a Grammar,
    /// In reverse. The terminator is never taken.
    tokens: Vec<Token>,
    previous: Span,
    depth: usize,
}

impl Parser<'_> {
    fn next(&self) -> &Token {
        &self.tokens[self.tokens.len() - 1]
    }

    fn mark(&self) -> &'static str {
        if let Kind::Mark(mark) = self.next().kind { mark } else { "" }
    }

    fn take(&mut self) -> Token {
        let token = self.tokens.pop().expect("the terminator stays");
        self.previous = if let Kind::Monomials(run) = &token.kind { &run.last_token } else { &token.span }.clone();
        token
    }

    fn accept(&mut self, mark: &str) -> bool {
        (self.mark() == mark).then(|| self.take()).is_some()
    }

    fn expect(&mut self, mark: &str) -> Parsed<()> {
        if self.accept(mark) { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    fn unexpected(&self, wanted: &str) -> SyntaxError {
        let shown = |span: &Span| self.text[span.clone()].chars().take(24).collect::<String>();
        let (before, found, span) = (shown(&self.previous), shown(&self.next().span), self.next().span.clone());
        let is_operand = matches!(
            self.next().kind,
            Kind::Number(_) | Kind::Float(_) | Kind::Name(_) | Kind::Text(_) | Kind::Mark("(")
        );
        match self.next().kind {
            Kind::End => SyntaxError::new(format!("expected {wanted} after `{before}`"), self.previous.clone()),
            Kind::Mark("?") => SyntaxError::new("`?` before a name calls on Lisp, which hensel does not have", span),
            Kind::Mark("=") if before == "=" => {
                SyntaxError::new("an equation has one `=`; to compare values, write `equal(a,b)`", span)
            }
            _ if is_operand && wanted != "a name" => {
                let on_new_line = self.text[self.previous.end..span.start].contains('\n');
                let repair = if on_new_line {
                    format!("is a `;` missing after `{before}`?")
                } else {
                    format!("for a product, write `{before}*{found}`")
                };
                SyntaxError::new(format!("expected {wanted} before `{found}`; {repair}"), span)
            }
            _ => SyntaxError::new(format!("expected {wanted}, but found `{found}`"), span),
        }
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        limits::depth().check(self.depth).map_err(|error| SyntaxError::new(error.to_string(), self.next().span.clone()))
    }

    fn separated(&mut self) -> Parsed<Vec<Tree>> {
        let mut items = vec![self.expression(0)?];
        while self.accept(",") {
            items.push(self.expression(0)?);
        }
        Ok(items)
    }

    /// What stands between an opening bracket, already taken, and `closer`.
    fn bracketed(&mut self, closer: &str) -> Parsed<Vec<Tree>> {
        let items = if self.mark() == closer { Vec::new() } else { self.separated()? };
        self.expect(closer)?;
        Ok(items)
    }

    /// An expression whose operators all bind more tightly than `floor`.
    fn expression(&mut self, floor: u8) -> Parsed {
        let (depth, start) = (self.depth, self.next().span.start);
        self.deepen()?;
        let mut left = self.operand()?;
        if let Tree::Monomials(run) = &left {
            let span = run.first_sign.clone();
            left = self.chain(Op::Sum, left, span)?;
        }
        while let Some((op, _, right)) = self.operator().filter(|(_, left, _)| *left > floor) {
            left = match op {
                Op::Call | Op::Index => self.application(op, left, start)?,
                Op::Factorial if self.mark() == "!!" => {
                    Tree::Form(Op::Call, vec![Tree::Name("double_factorial".into()), left], self.take().span)
                }
                Op::Factorial => Tree::Form(op, vec![left], self.take().span),
                Op::Declared(Operator { fixity: Fixity::Postfix, .. }) => Tree::Form(op, vec![left], self.take().span),
                Op::Sum
                | Op::Product
                | Op::Dot
                | Op::And
                | Op::Or
                | Op::Declared(Operator { fixity: Fixity::Nary, .. }) => {
                    self.chain(op, left, self.next().span.clone())?
                }
                _ => {
                    let span = self.take().span;
                    let tree = Tree::Form(op, vec![left, self.expression(right)?], span);
                    if op.is_relation() && self.operator().is_some_and(|(next, ..)| next.is_relation()) {
                        return Err(SyntaxError::new(
                            "comparisons do not chain; join them with `and`",
                            self.take().span,
                        ));
                    }
                    tree
                }
            };
            // What grows to the left deepens the tree without any recursion here.
            if self.operator().is_some_and(|(next, ..)| next == op || ![Op::Sum, Op::Product].contains(&next)) {
                self.deepen()?;
            }
        }
        self.depth = depth;
        Ok(left)
    }

    /// The operator that comes next, with its binding powers.
    fn operator(&self) -> Option<(Op, u8, u8)> {
        let spelling = match self.mark() {
            "(" => return Some((Op::Call, APPLY, 0)),
            "[" => return Some((Op::Index, APPLY, 0)),
            "!" | "!!" => return Some((Op::Factorial, POSTFIX, 0)),
            "-" => "+",
            "/" => "*",
            mark if let Some(other) = self.grammar.spelled(mark).find(|other| !other.leads()) => {
                return Some((Op::Declared(other), other.powers[0], other.powers[1]));
            }
            mark => mark,
        };
        INFIX.iter().find(|entry| entry.1 == spelling).map(|&(op, _, left, right)| (op, left, right))
    }

    /// A whole sum or product becomes one node, however long it is.
    fn chain(&mut self, op: Op, first: Tree, span: Span) -> Parsed {
        let mut operands = vec![first];
        while let Some((.., binding)) = self.operator().filter(|(next, ..)| *next == op) {
            let Token { kind, span } = self.take();
            let is_run = matches!(self.next().kind, Kind::Monomials(_));
            let operand = if is_run { self.operand()? } else { self.expression(binding)? };
            operands.push(match kind {
                Kind::Mark("-") => Tree::Form(Op::Negate, vec![operand], span),
                Kind::Mark("/") => Tree::Form(Op::Reciprocal, vec![operand], span),
                _ => operand,
            });
        }
        Ok(Tree::Form(op, operands, span))
    }

    fn application(&mut self, op: Op, head: Tree, start: usize) -> Parsed {
        if let (Tree::Text(spelling), Op::Call) = (&head, op)
            && self.grammar.declares(spelling)
        {
            self.take();
            let (mut operands, span) = (self.bracketed(")")?, start..self.previous.end);
            let fitting = self.grammar.taking(spelling, operands.len());
            operands.splice(..0, fitting.is_none().then_some(head));
            return Ok(Tree::Form(fitting.map_or(op, Op::Declared), operands, span));
        }
        let head = match head {
            Tree::Text(name) if is_plain_name(&name) => Tree::Name(name),
            other => other,
        };
        let can_apply = match &head {
            Tree::Name(_) | Tree::Form(Op::Call | Op::Index | Op::Quote, ..) => true,
            Tree::Text(_) => op == Op::Call,
            Tree::Number(_) | Tree::Float(_) | Tree::Monomials(_) => false,
            Tree::Form(..) => op == Op::Index,
        };
        if !can_apply {
            return Err(self.unexpected("an operator"));
        }
        self.take();
        let mut operands = self.bracketed(if op == Op::Call { ")" } else { "]" })?;
        operands.insert(0, head);
        Ok(Tree::Form(op, operands, start..self.previous.end))
    }

    fn operand(&mut self) -> Parsed {
        if CLAUSES.iter().any(|entry| entry.1 == self.mark() && entry.0 != Clause::In) {
            return self.repetition();
        }
        if let Some(operator) = self.grammar.spelled(self.mark()).find(|other| other.leads()) {
            let span = self.take().span;
            let operands = match operator.fixity {
                Fixity::Prefix => vec![self.expression(operator.powers[1])?],
                Fixity::Matchfix => self.bracketed(&operator.closer)?,
                _ => Vec::new(),
            };
            return Ok(Tree::Form(Op::Declared(operator), operands, span));
        }
        if self.tokens.len() == 1 || !["", "-", "+", "not", "'", "''", "(", "[", "{", "if"].contains(&self.mark()) {
            return Err(self.unexpected("an expression"));
        }
        let Token { kind, span } = self.take();
        Ok(match kind {
            Kind::Number(value) => Tree::Number(value),
            Kind::Float(value) => Tree::Float(value),
            Kind::Name(name) => Tree::Name(name),
            Kind::Text(text) => Tree::Text(text),
            Kind::Monomials(run) => Tree::Monomials(run),
            Kind::Mark("-") => Tree::Form(Op::Negate, vec![self.expression(SIGN)?], span),
            Kind::Mark("not") => Tree::Form(Op::Not, vec![self.expression(NOT)?], span),
            Kind::Mark("'") => self.quoted(span)?,
            Kind::Mark("''") => Tree::Form(Op::Insert, vec![self.expression(QUOTE)?], span),
            Kind::Mark("[") => Tree::Form(Op::List, self.bracketed("]")?, span),
            Kind::Mark("{") => Tree::Form(Op::Set, self.bracketed("}")?, span),
            Kind::Mark("if") => self.conditional(span)?,
            Kind::Mark("(") => {
                let mut items = self.separated()?;
                self.expect(")")?;
                if items.len() == 1 { items.swap_remove(0) } else { Tree::Form(Op::Sequence, items, span) }
            }
            _ => self.expression(SIGN)?,
        })
    }

    /// In `'f(x)` the quote is on the name, and in `'(f(x))` on the whole.
    fn quoted(&mut self, span: Span) -> Parsed {
        let is_bare = matches!(self.next().kind, Kind::Name(_));
        Ok(match self.expression(QUOTE)? {
            Tree::Form(Op::Call, mut operands, call) if is_bare && matches!(operands[0], Tree::Name(_)) => {
                let name = operands.remove(0);
                operands.insert(0, Tree::Form(Op::Quote, vec![name], span.clone()));
                Tree::Form(Op::Call, operands, span.start..call.end)
            }
            quoted => Tree::Form(Op::Quote, vec![quoted], span),
        })
    }

    fn conditional(&mut self, span: Span) -> Parsed {
        let mut operands = Vec::new();
        while operands.is_empty() || self.accept("elseif") {
            operands.push(self.expression(BRANCH)?);
            self.expect("then")?;
            operands.push(self.expression(BRANCH)?);
        }
        if self.accept("else") {
            operands.push(self.expression(BRANCH)?);
        }
        Ok(Tree::Form(Op::If, operands, span))
    }

    fn repetition(&mut self) -> Parsed {
        let (mut clauses, span) = (Vec::new(), self.next().span.clone());
        loop {
            let keyword = if self.mark() == ":" { "from" } else { self.mark() };
            let Some(&(clause, _)) = CLAUSES.iter().find(|entry| entry.1 == keyword) else {
                return Err(self.unexpected("`do`"));
            };
            let clause_span = self.take().span;
            let operand = match (clause, &self.next().kind) {
                (Clause::For, Kind::Name(_)) => self.operand()?,
                (Clause::For, _) => return Err(self.unexpected("a name")),
                _ => self.expression(BRANCH)?,
            };
            clauses.push(Tree::Form(Op::Clause(clause), vec![operand], clause_span));
            if clause == Clause::Do {
                return Ok(Tree::Form(Op::Loop, clauses, span));
            }
        }
    }
}
