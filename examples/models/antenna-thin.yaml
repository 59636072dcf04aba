# A slotted patch for GSM 900 on a substrate thin enough for the cavity model. It is made up.
length_m: 0.094
width_m: 0.12
height_m: 0.006
eps_r: 2.55
loss_tangent: 0.002
frequency_hz: { from: 700.0e6, to: 2.0e9, points: 651 }
slot: { start_m: 0.045, length_m: 0.004, width_m: 0.025 }
array: { elements: 4, gap_m: 0.06 }
