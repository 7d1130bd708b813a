// Balls and signs of normal forms.
#include <map>
#include <utility>

#include "quadcert/errors.hpp"
#include "quadcert/numeric/constant/form.hpp"

namespace quadcert::detail {
namespace {

constexpr slong max_cancelled_bits = slong{1} << 14;

/// The atoms enclosed so far by the evaluation that is running on this thread. Atoms nest and are
/// shared between terms, so without it the work could grow exponentially with the depth.
class AtomMemo {
 public:
  AtomMemo() : outer_(current) {
    if (outer_ == nullptr) current = this;
  }
  AtomMemo(const AtomMemo&) = delete;
  AtomMemo& operator=(const AtomMemo&) = delete;
  ~AtomMemo() { current = outer_; }

  static bool is_active() { return current != nullptr; }

  static const Ball& enclosure(const std::shared_ptr<const ConstantAtom>& atom, slong prec) {
    const auto known = current->balls_.find({atom, prec});
    if (known != current->balls_.end()) return known->second;
    Ball ball = atom->enclosure(prec);
    return current->balls_[{atom, prec}] = std::move(ball);
  }

 private:
  static inline thread_local AtomMemo* current = nullptr;
  AtomMemo* outer_;
  std::map<std::pair<std::shared_ptr<const ConstantAtom>, slong>, Ball> balls_;
};

}  // namespace

Ball Constant::Form::evaluate(const Constant& x, slong prec) {
  const AtomMemo memo;
  Ball sum;
  Ball value;
  Ball power;
  for (const Term& term : of(x)) {
    arb_set_fmpq(value, term.coefficient, prec);
    for (const Factor& factor : term.factors) {
      arb_pow_fmpq(power, AtomMemo::enclosure(factor.atom, prec), factor.exponent, prec);
      arb_mul(value, value, power, prec);
    }
    arb_add(sum, sum, value, prec);
  }
  return sum;
}

Real Constant::enclose(slong prec) const {
  // Inside another constant's enclosure, the outermost call raises the precision for all.
  if (AtomMemo::is_active()) return {Form::evaluate(*this, prec), prec};
  for (slong extra = 16;; extra *= 4) {
    const Ball ball = Form::evaluate(*this, prec + extra);
    const bool accurate = arb_is_finite(ball) && arb_rel_accuracy_bits(ball) >= prec;
    if (accurate || extra >= max_cancelled_bits) return {ball, prec};
  }
}

int Constant::sign() const {
  if (is_zero()) return 0;
  const Form::Term& first = form_->terms[0];
  if (form_->terms.size() == 1 && Form::has_positive_atoms(first)) {
    return fmpq_sgn(first.coefficient);
  }
  for (slong prec = 64; prec <= max_cancelled_bits; prec *= 4) {
    const Ball ball = Form::evaluate(*this, prec);
    if (arb_is_positive(ball)) return 1;
    if (arb_is_negative(ball)) return -1;
    if (arb_is_zero(ball)) return 0;
  }
  throw UndecidedError("cannot tell " + Form::key(*this) + " from zero");
}

}  // namespace quadcert::detail
