//! Confidence intervals. Only arithmetic and square roots enter, so all machines agree on them.

/// What a 95% interval leaves out on each side.
const TAIL: f64 = 0.025;
/// The standard normal quantile of 1 − [`TAIL`].
#[doc(hidden)]
pub const Z_95: f64 = 1.959_963_984_540_054;
/// From this many errors on, [`beta_quantile`] is right to ten digits, and summing gets slow.
const MANY_ERRORS: u64 = 100_000;
/// From this many errors on, it is right to six digits.
const ENOUGH_ERRORS_FOR_FIGURES: u64 = 300;

/// The 95% Clopper-Pearson interval of a probability, from `errors` among `trials`.
/// With no trials it is (0, 1).
///
/// ```
/// let (low, high) = paclab_coding::statistics::clopper_pearson(0, 1_000_000);
/// assert!(low == 0.0 && (high - 3.689e-6).abs() < 1e-9);
/// ```
pub fn clopper_pearson(errors: u64, trials: u64) -> (f64, f64) {
    interval(errors, trials, MANY_ERRORS, 0.0)
}

/// [`clopper_pearson`] to six digits, which is fast enough for figures with thousands of points.
#[doc(hidden)]
pub fn clopper_pearson_for_figures(errors: u64, trials: u64) -> (f64, f64) {
    interval(errors, trials, ENOUGH_ERRORS_FOR_FIGURES, 1e-7)
}

/// Uses an expansion from `many_errors` on, and below that finds each end to a relative `tolerance`.
fn interval(errors: u64, trials: u64, many_errors: u64, tolerance: f64) -> (f64, f64) {
    let successes = trials.saturating_sub(errors);
    if trials == 0 {
        (0.0, 1.0)
    } else if errors > successes {
        let (low, high) = interval(successes, trials, many_errors, tolerance);
        (1.0 - high, 1.0 - low)
    } else if errors >= many_errors {
        let (k, rest) = (errors as f64, successes as f64);
        (beta_quantile(k, rest + 1.0, -Z_95), beta_quantile(k + 1.0, rest, Z_95))
    } else {
        let invert = |count, probability| invert_binomial(count, trials, probability, tolerance);
        let low = errors.checked_sub(1).map(|fewer| invert(fewer, 1.0 - TAIL));
        (low.unwrap_or(0.0), invert(errors, TAIL))
    }
}

/// The p at which at most `count` of `trials` happen with this `probability`, by bisection.
fn invert_binomial(count: u64, trials: u64, probability: f64, tolerance: f64) -> f64 {
    let (k, n) = (count as f64, trials as f64);
    let reach = 3.0 * k.sqrt() + 4.0;
    let (mut low, mut high) = (((k - reach) / n).max(0.0), ((k + reach) / n).min(1.0));
    loop {
        let middle = (low + high) / 2.0;
        if middle == low || middle == high || high - low < tolerance * low {
            return middle;
        } else if binomial_cdf(count, trials, middle) > probability {
            low = middle;
        } else {
            high = middle;
        }
    }
}

/// P(X ≤ count), for a p near count/trials. The terms are taken relative to that of `count`, which
/// avoids the huge, cancelling logarithms of a binomial coefficient.
fn binomial_cdf(count: u64, trials: u64, p: f64) -> f64 {
    let odds = p / (1.0 - p);
    // P(X = i + 1) / P(X = i).
    let ratio = |i: u64| odds * (trials - i) as f64 / (i + 1) as f64;
    let at_most = 1.0 + sum_of_products((0..count).rev().map(|i| 1.0 / ratio(i)));
    at_most / (at_most + sum_of_products((count..trials).map(ratio)))
}

/// r₁ + r₁r₂ + r₁r₂r₃ + …, for falling ratios, until the terms no longer matter.
fn sum_of_products(ratios: impl Iterator<Item = f64>) -> f64 {
    let (mut term, mut sum) = (1.0, 0.0);
    for ratio in ratios {
        term *= ratio;
        sum += term;
        if term < 1e-18 * sum {
            break;
        }
    }
    sum
}

/// The quantile of Beta(a, b) at the normal quantile `z`, by the Cornish-Fisher expansion.
fn beta_quantile(a: f64, b: f64, z: f64) -> f64 {
    let n = a + b;
    let deviation = (a * b / (n + 1.0)).sqrt() / n;
    let skewness = 2.0 * (b - a) * ((n + 1.0) / (a * b)).sqrt() / (n + 2.0);
    let kurtosis = 6.0 * ((a - b) * (a - b) * (n + 1.0) / (a * b * (n + 2.0)) - 1.0) / (n + 3.0);
    let shifted = z + skewness * (z * z - 1.0) / 6.0 + kurtosis * z * (z * z - 3.0) / 24.0
        - skewness * skewness * z * (2.0 * z * z - 5.0) / 36.0;
    a / n + deviation * shifted
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_close(ours: f64, expected: f64, tolerance: f64) {
        assert!((ours - expected).abs() <= tolerance * expected, "{ours} is not {expected}");
    }

    #[test]
    fn no_errors_one_error_and_all_errors_have_closed_forms() {
        for trials in [1, 2, 7, 1000, 30_000_000, 1 << 40, u64::MAX] {
            let one_less_root = |x: f64| -libm::expm1(libm::log(x) / trials as f64);
            assert_eq!(clopper_pearson(0, trials).0, 0.0);
            assert_close(clopper_pearson(0, trials).1, one_less_root(TAIL), 1e-12);
            assert_close(clopper_pearson(1, trials).0, one_less_root(1.0 - TAIL), 1e-12);
            assert_close(clopper_pearson(trials, trials).0, 1.0 - one_less_root(TAIL), 1e-12);
            assert_eq!(clopper_pearson(trials, trials).1, 1.0);
        }
        assert_eq!(clopper_pearson(0, 0), (0.0, 1.0));
    }

    #[test]
    fn each_end_leaves_its_tail_of_the_binomial_distribution() {
        let mass = |i: u64, n: u64, p: f64| {
            let ways: f64 = (0..i).map(|j| (n - j) as f64 / (j + 1) as f64).product();
            ways * libm::pow(p, i as f64) * libm::pow(1.0 - p, (n - i) as f64)
        };
        for n in [2, 3, 10, 57, 200] {
            for k in 1..n {
                let (low, high) = clopper_pearson(k, n);
                assert_close((k..=n).map(|i| mass(i, n, low)).sum(), TAIL, 1e-9);
                assert_close((0..=k).map(|i| mass(i, n, high)).sum(), TAIL, 1e-9);
            }
        }
    }

    #[test]
    fn rare_errors_give_the_tabulated_poisson_limits() {
        for (errors, low, high) in [(10, 4.7954, 18.3904), (100, 81.3640, 121.6268)] {
            for trials in [1e12, 1e18] {
                let ours = clopper_pearson(errors, trials as u64);
                assert_close(ours.0 * trials, low, 1e-5);
                assert_close(ours.1 * trials, high, 1e-5);
            }
        }
    }

    #[test]
    fn the_interval_for_figures_is_right_to_six_digits() {
        for errors in [0, 1, 2, 50, 299, 300, 301, 1000, 20_000] {
            for trials in [errors + 1, errors + 300, 2 * errors + 1, 100_000, 1 << 40] {
                let exact = clopper_pearson(errors, trials);
                let (low, high) = clopper_pearson_for_figures(errors, trials);
                assert_close(low, exact.0, 1e-6);
                assert_close(high, exact.1, 1e-6);
            }
        }
    }

    #[test]
    fn the_expansion_agrees_with_the_sum_where_it_takes_over() {
        for trials in [2 * MANY_ERRORS, 1_000_000, 1 << 40, u64::MAX] {
            let (low, high) = clopper_pearson(MANY_ERRORS, trials);
            assert_close(low, invert_binomial(MANY_ERRORS - 1, trials, 1.0 - TAIL, 0.0), 1e-10);
            assert_close(high, invert_binomial(MANY_ERRORS, trials, TAIL, 0.0), 1e-10);
        }
        let (low, high) = clopper_pearson(1 << 61, 1 << 62);
        assert_close(high - low, Z_95 / (1_u64 << 31) as f64, 1e-6);
    }
}
