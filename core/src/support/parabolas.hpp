// A distance transform finds the lower envelope of equally wide parabolas along each line
// (Felzenszwalb and Huttenlocher, 2012). This file has the step that builds the envelope.
#pragma once

namespace morse_sandwich {

/// Adds `c` to the envelope from `first` up to `stop`, and returns the new end. A Parabola has a
/// `centre`, and a `lift` that is its height at 0. Parabolas must come in the order of their
/// centres.
template <class Parabola>
Parabola* add_to_envelope(Parabola* first, Parabola* stop, const Parabola c) {
  // The last parabolas are dropped while they are nowhere below both their neighbours.
  for (; stop - first > 1; --stop) {
    const Parabola &a = stop[-2], &b = stop[-1];
    if ((b.lift - a.lift) * (c.centre - b.centre) < (c.lift - b.lift) * (b.centre - a.centre))
      break;
  }
  *stop = c;
  return stop + 1;
}

}  // namespace morse_sandwich
