//! Means, and power laws fitted by least squares.

/// The arithmetic mean, or NaN of no figures.
pub(super) fn mean(figures: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        figures.into_iter().fold((0.0, 0.0), |(sum, count), x| (sum + x, count + 1.0));
    sum / count
}

/// The mean of the ratios whose denominator is not zero.
pub(super) fn mean_ratio(pairs: impl IntoIterator<Item = (u64, u64)>) -> f64 {
    mean(
        pairs.into_iter().filter(|pair| pair.1 > 0).map(|(over, under)| over as f64 / under as f64),
    )
}

/// The `α` of the law `y = c·xᵅ` that fits positive `points` best on logarithmic scales.
pub(super) fn exponent(points: &[(f64, f64)]) -> f64 {
    let logs = points.iter().map(|&(x, y)| (x.ln(), y.ln()));
    let (mean_x, mean_y) =
        (mean(logs.clone().map(|log| log.0)), mean(logs.clone().map(|log| log.1)));
    let covariance = mean(logs.clone().map(|(x, y)| (x - mean_x) * (y - mean_y)));
    covariance / mean(logs.map(|(x, _)| (x - mean_x).powi(2)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exact_power_law_is_recovered() {
        let points = [2.0_f64, 10.0, 300.0].map(|x| (x, 7.0 * x.powf(1.5)));
        assert!((exponent(&points) - 1.5).abs() < 1e-9);
    }

    #[test]
    fn a_ratio_over_zero_is_left_out() {
        assert_eq!(mean_ratio([(1, 2), (5, 0), (3, 2)]), 1.0);
    }
}
