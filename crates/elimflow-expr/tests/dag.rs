//! The DAG, and the algebras that intern and simplify it.

use std::collections::BTreeSet;

use elimflow_expr::{Algebra, Dag, Expr, ExprId, Interner, Simplifier};
use elimflow_testkit::matrix::{Matrices, Matrix};
use elimflow_testkit::{Rng, on_small_stack, rng};

/// The same random expressions over `a` and `b`, in whichever algebra, for the same seed.
fn random<A: Algebra>(seed: u64, to: &mut A, leaf: fn(&mut A, char) -> A::Value) -> Vec<A::Value> {
    let mut rng = Rng::with_seed(seed);
    let mut values = vec![to.zero(), to.one(), leaf(to, 'a'), leaf(to, 'b'), leaf(to, 'a')];
    for _ in 0..14 {
        let [left, right] = [(); 2].map(|()| &values[rng.usize(..values.len())]);
        values.push(match rng.u8(..7) {
            0..3 => to.seq(left, right),
            3..6 => to.alt(left, right),
            _ => to.star(left),
        });
    }
    values
}

fn seeds() -> impl Iterator<Item = u64> {
    let mut rng = rng();
    (0..1500).map(move |_| rng.u64(..))
}

/// The words of up to four letters that an expression matches.
struct Words;

impl Words {
    fn leaf(&mut self, letter: char) -> BTreeSet<String> {
        [letter.into()].into()
    }
}

impl Algebra for Words {
    type Value = BTreeSet<String>;

    fn zero(&mut self) -> Self::Value {
        BTreeSet::new()
    }

    fn one(&mut self) -> Self::Value {
        [String::new()].into()
    }

    fn seq(&mut self, first: &Self::Value, second: &Self::Value) -> Self::Value {
        let pairs = first.iter().flat_map(|a| second.iter().map(move |b| (a, b)));
        pairs.filter(|(a, b)| a.len() + b.len() <= 4).map(|(a, b)| a.clone() + b).collect()
    }

    fn alt(&mut self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        left | right
    }

    fn star(&mut self, body: &Self::Value) -> Self::Value {
        let at_most_once = &self.one() | body;
        let at_most_twice = self.seq(&at_most_once, &at_most_once);
        self.seq(&at_most_twice, &at_most_twice)
    }
}

fn words(dag: &Dag<char>, roots: Vec<ExprId>) -> Vec<BTreeSet<String>> {
    dag.evaluate(roots, &mut Words, |words, &letter| words.leaf(letter))
}

#[test]
fn each_builder_keeps_the_words() {
    for seed in seeds() {
        let expected = random(seed, &mut Words, Words::leaf);
        let (mut dag, mut interner, mut simplifier) = Default::default();
        let roots = random(seed, &mut dag, Dag::leaf);
        assert_eq!(words(&dag, roots), expected, "seed {seed}");
        let roots = random(seed, &mut interner, Interner::leaf);
        assert_eq!(words(interner.dag(), roots), expected, "seed {seed}");
        let roots = random(seed, &mut simplifier, Simplifier::leaf);
        assert_eq!(words(simplifier.dag(), roots), expected, "seed {seed}");
    }
}

#[test]
fn interning_leaves_no_twins_and_keeps_each_path_as_often() {
    let matrices =
        |dag: &Dag<char>, roots| dag.evaluate(roots, &mut Matrices, |_, l| Matrix::of(l));
    for seed in seeds() {
        let (mut dag, mut interner) = (Dag::new(), Interner::new());
        let roots = random(seed, &mut dag, Dag::leaf);
        let interned = dag.evaluate(roots.clone(), &mut interner, |to, &letter| to.leaf(letter));
        let shared = interner.into_dag();
        assert_eq!(matrices(&shared, interned), matrices(&dag, roots));
        assert!(shared.iter().all(|(id, a)| shared.iter().all(|(other, b)| a != b || id == other)));
    }
}

#[test]
fn constants_are_folded() {
    let (mut dag, zero, one) = (Dag::new(), ExprId::ZERO, ExprId::ONE);
    let a = dag.leaf('a');
    assert_eq!(
        [dag.seq(&one, &a), dag.seq(&a, &one), dag.alt(&zero, &a), dag.alt(&a, &zero)],
        [a; 4]
    );
    assert_eq!([dag.seq(&zero, &a), dag.seq(&a, &zero), dag.seq(&one, &zero)], [zero; 3]);
    assert_eq!([dag.star(&zero), dag.star(&one)], [one; 2]);
    let twice = dag.alt(&one, &one);
    assert_eq!(dag.get(twice), Some(&Expr::Alt(one, one)));
    dag.clear();
    assert_eq!((dag.get(a), &dag), (None, &Dag::new()));
}

/// Builds an expression from postfix text, in which `1` is ε, `.` is · and `|` is ∪.
fn parse(dag: &mut Dag<char>, postfix: &str) -> ExprId {
    let mut stack = Vec::new();
    for symbol in postfix.chars() {
        let mut pop = || stack.pop().unwrap();
        let id = match symbol {
            '1' => dag.one(),
            '*' => dag.star(&pop()),
            '.' | '|' => {
                let (right, left) = (pop(), pop());
                if symbol == '.' { dag.seq(&left, &right) } else { dag.alt(&left, &right) }
            }
            letter => dag.leaf(letter),
        };
        stack.push(id);
    }
    stack[0]
}

#[test]
fn the_simplifier_applies_each_of_its_rules() {
    for (postfix, expected) in [
        ("aa|", "a"),
        ("ab|a|", "a ∪ b"),
        ("ab|ba||", "a ∪ b"),
        ("1a*|", "a*"),
        ("a*a|", "a*"),
        ("a**", "a*"),
        ("a1|*", "a*"),
        ("a*a*.", "a*"),
        ("ab.c.ad.e.|", "a · (b · c ∪ d · e)"),
        ("abc..abd..|", "a · b · (c ∪ d)"),
        ("ac.bc.|", "(a ∪ b) · c"),
        ("ab.d.ac.d.|", "a · (b ∪ c) · d"),
        ("aab.|", "a · (ε ∪ b)"),
    ] {
        let (mut dag, mut simplifier) = (Dag::new(), Simplifier::new());
        let root = parse(&mut dag, postfix);
        let simple = dag.evaluate([root], &mut simplifier, |to, &letter| to.leaf(letter));
        let text = simplifier.into_dag().display([("x", simple[0])], |&letter| letter).to_string();
        assert_eq!(text, format!("x = {expected}\n"), "{postfix}");
    }
}

#[test]
fn printing_names_what_is_shared_and_brackets_what_needs_it() {
    let mut dag = Dag::new();
    let (shared, root) = (parse(&mut dag, "ab.*c|"), parse(&mut dag, "a**b1|."));
    let both = dag.seq(&shared, &root);
    let all = dag.alt(&both, &shared);
    let roots = [("all", all), ("root", root), ("same", all), ("none", ExprId::ZERO)];
    insta::assert_snapshot!(dag.display(roots, |&letter| letter), @r"
    $1 = (a · b)* ∪ c
    all = $1 · root ∪ $1
    root = (a*)* · (b ∪ ε)
    same = all
    none = ∅
    ");
    let counts = dag.counts();
    assert_eq!([counts.leaves(), counts.seqs(), counts.alts(), counts.stars()], [5, 3, 3, 3]);
}

#[test]
fn deep_and_exponential_expressions_take_linear_work_on_a_small_stack() {
    const DEPTH: usize = 100_000;
    on_small_stack(|| {
        let mut dag = Dag::new();
        let (a, _unused) = (dag.leaf('a'), dag.leaf('b'));
        let doubled = (0..DEPTH).fold(a, |half, _| dag.seq(&half, &half));
        let root = (0..DEPTH).fold(doubled, |rest, _| dag.seq(&a, &rest));

        let mut copy = Dag::new();
        dag.evaluate([root], &mut copy, |to, &letter| to.leaf(letter));
        assert_eq!((copy.counts().leaves(), copy.counts().operators()), (1, 2 * DEPTH));
        let text = dag.display([("x", root)], |&letter| letter).to_string();
        assert_eq!((text.lines().count(), text.matches('·').count()), (DEPTH, 2 * DEPTH));
    });
}

#[test]
fn an_id_prints_as_its_index() {
    let mut dag = Dag::new();
    let id = dag.leaf('a');
    assert_eq!(id.to_string(), id.index().to_string());
}
