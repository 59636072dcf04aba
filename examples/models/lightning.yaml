# The return stroke of the thesis (annex 1), seen at the 16 m height of its line.
# It prints no figures for the stroke or the soil, so these are the usual ones of the MTLE model.
current: nucci
speed_m_per_s: 1.3e8
decay_height_m: 2000
channel_height_m: 7500
ground: { conductivity_s_per_m: 0.001, eps_r: 10 }
distance_m: [100, 200, 500]
height_m: 16
current_at_m: [250, 500, 1000]
time: { duration_s: 10.0e-6, points: 501 }
