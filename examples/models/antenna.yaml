# The slotted patch and four-patch array of the thesis (chapter 4, antenna 1), with the feed 10 mm before the slot.
# Its figures are lost, so the slot's place is assumed. The substrate is too thick for the model, which says so.
length_m: 0.0855
width_m: 0.08
height_m: 0.025
eps_r: 2.55 # as printed; the printed 938 MHz needs 2.6
feed_ohm: 50
feed_inset_m: 0.025 # the thesis's d of 1, 10 and 20 mm: 0.034, 0.025 and 0.015
frequency_hz: { from: 50.0e6, to: 3.2e9, points: 631 }
slot: { start_m: 0.035, length_m: 0.04, width_m: 0.004 }
array: { elements: 4, gap_m: 0.00855 }
