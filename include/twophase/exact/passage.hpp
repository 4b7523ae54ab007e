// The liquid's way through a gas wave, on one branch of its equations.
#pragma once

#include <twophase/exact/collocation.hpp>
#include <twophase/exact/passage_equations.hpp>

#include <boost/math/tools/minima.hpp>
#include <boost/numeric/odeint/algebra/array_algebra.hpp>
#include <boost/numeric/odeint/stepper/controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>

#include <memory>
#include <optional>
#include <vector>

namespace twophase::detail {

struct passage_accuracy {
  /// The error allowed in one step.
  double tolerance = 1e-14;
  /// The share of the way to a sonic point that one step in t may cover; no explicit step is longer
  /// than twice this. Fehlberg's error estimate is blind where the rate depends on t alone, as it
  /// does under a thin gas.
  double reach = 0.125;
};

/// Enough to bracket a root, in a fifth of the steps.
inline constexpr passage_accuracy rough_passage{.tolerance = 1e-8, .reach = 0.5};

/// Other steps than the solver's, for a check that is not a repetition.
inline constexpr passage_accuracy checking_passage{.reach = 0.11};

/// Integrates when it is made, and keeps its steps. It stops with the fault `resonance` where the
/// liquid chokes, or if it does not start on the branch.
template <class Model>
class passage {
 public:
  passage(const Model& model, const gas_path& path, const primitive<double>& liquid, branch which,
          const passage_accuracy& accuracy = {}, double remainder = 0)
      : equations_(model, path, liquid, which, remainder),
        accuracy_(accuracy),
        length_(std::abs(std::log(path.m_g_to / path.m_g_from))),
        first_(liquid),
        here_(equations_.at({})) {
    fault_ = start_on_branch() ? integrate() : riemann_fault::resonance;
  }

  std::optional<riemann_fault> fault() const { return fault_; }

  /// The liquid at the far side, or where it stopped.
  primitive<double> liquid() const { return steps_.empty() ? first_ : here_.liquid; }

  /// What rounding has taken from its y there, for a further passage to start with.
  double remainder() const { return equations_.remainder(x_); }

  /// w there.
  double drift() const { return here_.drift; }

  /// ξ there.
  double speed() const { return path().speed + slope() * x_[2]; }

  const gas_path& path() const { return equations_.path(); }

  /// The liquid at a speed of a fan, or at the nearest one that it reached.
  primitive<double> at(double xi) const {
    const double goal = (xi - path().speed) / slope();
    if (steps_.empty() || goal <= 0) return first_;
    if (goal >= x_[2]) return liquid();
    const auto is_past = [goal](const step& s) { return s.start[2] <= goal; };
    const step& last = *(std::partition_point(steps_.begin(), steps_.end(), is_past) - 1);
    if (!last.in_tau) return equations_.at(take_in_t(last.start, goal - last.start[2]).end).liquid;
    const auto to_go = [goal](const state& x) { return goal - x[2]; };
    return equations_.at((*last.in_tau)(first_zero(last, to_go))).liquid;
  }

  /// Rising speeds of a fan between which the liquid is smooth: a step in τ, or a few in t.
  std::vector<double> joints() const {
    constexpr std::size_t steps_in_t = 8;
    std::vector<double> speeds;
    for (std::size_t i = 1; i < steps_.size(); ++i) {
      if (i % steps_in_t == 0 || steps_[i].in_tau)
        speeds.push_back(path().speed + slope() * steps_[i].start[2]);
    }
    std::ranges::sort(speeds);
    return speeds;
  }

 private:
  using state = typename passage_equations<Model>::state;
  using point = typename passage_equations<Model>::point;
  using explicit_stepper = boost::numeric::odeint::runge_kutta_fehlberg78<state>;
  using polynomial = collocation_step<3>;

  struct step {
    state start;
    state end;
    /// Its error over the allowed one.
    double excess = 0;
    /// A step in τ, and the share of it that counts.
    std::shared_ptr<const polynomial> in_tau{};
    double share = 1;
    bool chokes = false;
  };

  /// Below this gap, over c, the steps are taken in τ, and implicitly: a liquid fan can run along
  /// inside a gas fan, at a gap that shrinks with the gas's mass.
  static constexpr double nearly_sonic = 1.0 / 16;
  /// The longest step in τ while the gap grows like e^τ, which a longer one would damp.
  static constexpr double longest_escape = 2;

  /// A sonic liquid whose c² has cancelled to this share of its terms is about to lose it.
  static constexpr double vanishing = 1e-8;

  /// dξ/d|t|.
  double slope() const { return path().m_g_to < path().m_g_from ? -path().spread : path().spread; }

  step take_in_t(const state& start, double h) const {
    const auto system = [this](const state& x, state& rate, double /*t*/) {
      rate = equations_.rate_in_t(x);
    };
    static const explicit_stepper prototype;  // GCC warns of a new one's scratch space.
    step s{start, start};
    state error;
    explicit_stepper(prototype).do_step(system, s.end, 0.0, h, error);
    s.end[2] = h == length_ - start[2] ? length_ : start[2] + h;
    s.excess = std::max(std::abs(error[0]) / (1 + std::abs(start[0])),
                        std::abs(error[1]) / (1 + std::abs(start[1]))) /
               (accuracy_.tolerance + equations_.axis().noise(here_.liquid.m));
    return s;
  }

  /// It ends early at the wave's far side, or where the liquid chokes. The way folds there, so that
  /// one step can pass the far side and come back.
  step take_in_tau(double h) const {
    state allowed = equations_.noise(here_);
    for (std::size_t n = 0; n < allowed.size(); ++n) {
      allowed[n] = 4 * allowed[n] + accuracy_.tolerance * (1 + std::abs(x_[n]));
    }
    const auto rate = [this, heading = std::copysign(1.0, here_.drift)](const state& x) {
      return equations_.rate_in_tau(x, heading);
    };
    const auto curve = std::make_shared<const polynomial>(rate, x_, h, allowed);
    step s{x_, (*curve)(1), curve->excess(), curve};
    if (!(s.excess <= 1)) return s;

    const bool narrows = equations_.narrows(here_);
    const auto to_sonic = [&](const state& x) {
      const point p = equations_.at(x);
      return (equations_.gap(p) - least_gap(p)) / p.sound_speed();
    };
    // Over an inflection of the law the gap can close and open again, or open and close.
    if (narrows != equations_.narrows(equations_.at(s.end))) {
      const auto along = [&](double share) { return to_sonic((*curve)(share)); };
      const auto [share, least] = boost::math::tools::brent_find_minima(along, 0.0, 1.0, 20);
      if (narrows && least < 0) s.share = share;
      if (!narrows && to_sonic(s.end) < 0) s.excess = infinity<double>();
    }
    const double share = first_zero(s, [&](const state& x) {
      return narrows ? std::min(length_ - x[2], to_sonic(x)) : length_ - x[2];
    });
    if (share == 1) return s;
    s.share = share;
    s.end = (*curve)(share);
    s.chokes = narrows && to_sonic(s.end) < length_ - s.end[2];
    if (!s.chokes) s.end[2] = length_;
    return s;
  }

  /// The share of a step in τ after which a function of the state has fallen to zero.
  template <class F>
  static double first_zero(const step& s, const F& f) {
    const auto after = [&](double share) { return f((*s.in_tau)(share)); };
    return falling_root(scalar_function(std::cref(after)), {0, 1, 0, s.share}).x;
  }

  /// The positive gap below which the liquid is sonic, as far as the steps can tell.
  double least_gap(const point& p) const {
    return 4 * equations_.gap_noise(p) + accuracy_.tolerance * p.sound_speed();
  }

  std::optional<riemann_fault> obstacle() const {
    const bool exists = path().spread != 0 || x_[2] == length_;  // A shock's inside is only a path.
    const bool stalled = square(here_.drift) + std::abs(here_.c_squared) <
                         vanishing * std::abs(here_.push) / here_.liquid.m;
    if ((exists && here_.c_squared <= 0) || stalled) return riemann_fault::not_hyperbolic;
    if (!equations_.axis().resolves(here_.liquid.m)) return riemann_fault::out_of_range;
    if (!steps_.empty() && steps_.back().chokes) return riemann_fault::resonance;
    return std::nullopt;
  }

  /// Whether a step in t has ended on the branch and on the side on which it began.
  bool stays_on_branch(const point& there) const {
    const bool subsonic = std::abs(here_.drift) < here_.sound_speed();
    return equations_.gap(there) > 0 && (subsonic || there.drift * here_.drift > 0);
  }

  /// A sonic start is moved onto the branch by a rounding error, which decides where it goes.
  bool start_on_branch() {
    const double shortfall = least_gap(here_) - equations_.gap(here_);
    if (shortfall <= 0) return true;
    const double slack = residual_tolerance * here_.sound_speed() + 1e3 * least_gap(here_);
    if (!(shortfall <= slack) || (length_ > 0 && equations_.narrows(here_))) return false;
    x_ = equations_.start(shortfall);
    here_ = equations_.at(x_);
    return true;
  }

  std::optional<riemann_fault> integrate() {
    constexpr int max_steps = 100'000;
    boost::numeric::odeint::default_step_adjuster<double, double> adjuster;
    double h = 1;
    bool in_t = true;
    double approach = std::abs(path().spread);
    for (int count = 0; count < max_steps; ++count) {
      if (const auto fault = obstacle()) return fault;
      if (x_[2] >= length_) return std::nullopt;

      const double gap = equations_.gap(here_);
      const bool was_in_t = std::exchange(in_t, gap > nearly_sonic * here_.sound_speed());
      if (in_t != was_in_t) h = 1;
      if (in_t) {
        h = std::min({h, length_ - x_[2], 2 * accuracy_.reach, accuracy_.reach * gap / approach});
      } else if (path().spread != 0 && !equations_.is_drawn_to_sonic(here_)) {
        h = std::min(h, longest_escape);
      }
      const step s = in_t ? take_in_t(x_, h) : take_in_tau(h);
      const point there = equations_.at(s.end);
      const int order = in_t ? 8 : polynomial::degree;
      if (!std::isfinite(s.excess + there.drift) || (in_t && !stays_on_branch(there))) {
        h /= 2;
        continue;
      }
      if (s.excess > 1) {
        h = adjuster.decrease_step(h, s.excess, order - 1);
        continue;
      }
      if (in_t) approach = std::max(0.0, (gap - equations_.gap(there)) / h);
      h = adjuster.increase_step(h, s.excess, order);
      steps_.push_back(s);
      x_ = s.end;
      here_ = there;
    }
    throw convergence_error("the liquid's passage through a gas wave takes too many steps");
  }

  passage_equations<Model> equations_;
  passage_accuracy accuracy_;
  /// |t| at the far side.
  double length_;
  primitive<double> first_;
  std::vector<step> steps_;
  state x_{};
  point here_;
  std::optional<riemann_fault> fault_;
};

}  // namespace twophase::detail
