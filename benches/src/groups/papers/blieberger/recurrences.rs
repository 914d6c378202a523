//! The number and the total path length of decomposition trees, exactly, and trees drawn by those
//! weights: Blieberger, "Average case analysis of some elimination-based data-flow analysis
//! algorithms" (2008), sections 4 and 5.
//!
//! A tree of `n` compositions has `n + 1` leaves, which is the `n` of his tables. Its path length is
//! the sum, over its compositions and its leaves, of the leaves in their subtrees.

use elimflow_testkit::Rng;
use num_bigint::BigUint;

/// `r` and `s` by the number of compositions.
pub(super) struct Recurrences {
    /// `r(n) = 2ⁿ Σ r(k)·r(n−k−1)`: each composition counts once for each choice of its edges.
    pub(super) trees: Vec<BigUint>,
    /// `s(n) = (n+1)·r(n) + 2ⁿ⁺¹ Σ r(k)·s(n−k−1)`. The paper misprints the last index as `n−k+1`.
    pub(super) path_lengths: Vec<BigUint>,
}

impl Recurrences {
    pub(super) fn up_to(last: usize) -> Self {
        let (mut trees, mut path_lengths) = (vec![BigUint::from(1_u8)], vec![BigUint::from(1_u8)]);
        for n in 1..=last {
            let count = convolution(&trees, &trees) << n;
            path_lengths.push(&count * (n + 1) + (convolution(&trees, &path_lengths) << (n + 1)));
            trees.push(count);
        }
        Self { trees, path_lengths }
    }

    /// `r(n) / 2^((n² + 3n)/2)`, which tends to β.
    pub(super) fn beta(&self, n: usize, digits: u32) -> String {
        decimal(&self.trees[n], &(BigUint::from(1_u8) << (n * (n + 3) / 2)), digits)
    }

    /// `s(n) / r(n)`.
    pub(super) fn mean_path_length(&self, n: usize, digits: u32) -> String {
        decimal(&self.path_lengths[n], &self.trees[n], digits)
    }

    /// How far the mean path length lies below the worst.
    pub(super) fn gap(&self, n: usize, digits: u32) -> String {
        let worst = &self.trees[n] * worst_path_length(n);
        decimal(&(worst - &self.path_lengths[n]), &self.trees[n], digits)
    }
}

/// The path length of a tree that is a list.
pub(super) fn worst_path_length(compositions: usize) -> usize {
    (compositions + 1) * (compositions + 2) / 2 + compositions
}

fn convolution(left: &[BigUint], right: &[BigUint]) -> BigUint {
    left.iter().zip(right.iter().rev()).map(|(left, right)| left * right).sum()
}

/// A fraction, cut off after `digits` decimal places.
fn decimal(numerator: &BigUint, denominator: &BigUint, digits: u32) -> String {
    let fraction = numerator % denominator * BigUint::from(10_u8).pow(digits) / denominator;
    format!("{}.{fraction:0>1$}", numerator / denominator, digits as usize)
}

/// Draws trees with the probability that `r` gives them.
pub(super) struct WeightedTrees {
    /// `r(n) / 2^((n² + 3n)/2)`, which unlike `r` fits a float.
    scaled: Vec<f64>,
}

impl WeightedTrees {
    pub(super) fn up_to(last: usize) -> Self {
        let mut trees = Self { scaled: vec![1.0] };
        for n in 1..=last {
            trees.scaled.push(trees.split_weights(n).sum());
        }
        trees
    }

    /// The weight of each number of compositions in the left subtree. They sum to `scaled[n]`.
    fn split_weights(&self, n: usize) -> impl Iterator<Item = f64> {
        (0..n).map(move |left| {
            let right = n - 1 - left;
            self.scaled[left] * self.scaled[right] * (-1.0 - (left * right) as f64).exp2()
        })
    }

    /// The path length of a random tree.
    pub(super) fn draw_path_length(&self, compositions: usize, rng: &mut Rng) -> usize {
        let (mut subtrees, mut path_length) = (vec![compositions], 0);
        while let Some(n) = subtrees.pop() {
            path_length += n + 1;
            if n > 0 {
                let left = super::draw(self.split_weights(n), self.scaled[n], rng);
                subtrees.extend([left, n - 1 - left]);
            }
        }
        path_length
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn digits(numbers: &[BigUint]) -> Vec<String> {
        numbers.iter().map(BigUint::to_string).collect()
    }

    #[test]
    fn the_recurrences_give_his_tables() {
        let published = |table: &'static str| Vec::from_iter(table.split_whitespace());
        assert_eq!(digits(&Recurrences::up_to(19).trees), published(TABLE_1));
        assert_eq!(digits(&Recurrences::up_to(18).path_lengths), published(TABLE_2));
    }

    #[test]
    fn the_limits_are_his_constants() {
        let exact = Recurrences::up_to(140);
        assert_eq!(exact.beta(140, 34), "0.7153374336148697409440754744847115");
        assert_eq!(exact.gap(140, 28), "0.8385640713382571298930465594");
    }

    #[test]
    fn drawn_trees_have_the_exact_mean_path_length() {
        const DRAWS: usize = 20_000;
        let (exact, trees) = (Recurrences::up_to(12), WeightedTrees::up_to(12));
        let mut rng = elimflow_testkit::rng();
        for n in [0, 1, 3, 6, 12] {
            let total: usize = (0..DRAWS).map(|_| trees.draw_path_length(n, &mut rng)).sum();
            let expected: f64 = exact.mean_path_length(n, 6).parse().unwrap();
            assert!((total as f64 / DRAWS as f64 - expected).abs() < 0.1, "{n} compositions");
        }
    }

    const TABLE_1: &str = "
        1 2 16 288 10240 700416 92864512 24184487936 12484798840832 12835745584644096
        26339606633209921536 107993030830149951553536 885112171099428768672907264
        14505223494706550858367937544192 475365227058478388903633481696804864
        31155437679322378551183102532362203824128 4083730172099442706977088626238641029051842560
        1070541698651870103092428850642121888501001793568768
        561276448465663221666495855250671194867830902552354881536
        588543258383518726413960717220681231298059528311109827745021952";

    const TABLE_2: &str = "
        1 8 128 3712 191488 17866752 3098476544 1022435000320 652025545097216 811180990981472256
        1980240222899616612352 9521984252771297333870592 90429524435241418765312720896
        1699498885453320231898736901488640 63301128931534439966970136243646496768
        4678373788134034048365953286392804234231808
        686727923890534485219201697104950065817221857280
        200364399252851344109979601356275212294786926916927488
        116274912098600979308050056333407230201725474764183409000448";
}
