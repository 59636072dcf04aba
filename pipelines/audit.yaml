# A report for an auditor, with a bundle that `driveline verify` rebuilds on any machine.
# Copy this file and set the paths. The settings that define the finding are spelled out, although they are the defaults.
logs: ../sample-logs/logs
lines: ../sample-logs/lines.geojson
sites: ../sample-logs/sites.csv
timezone: Africa/Tunis

out: ../reports/audit
bundle: ../reports/audit.zip

analysis:
  zone_m: 50
  bands_m: [20, 50, 100, 200, 500]
  classes:
    rxlev_dbm: { edges: [-95, -85], names: [no coverage, poor, good] }
    rxqual: { edges: [2, 4, 6], names: [very good, good, fairly bad, bad] }

# Each is met, missed or undecided by its 95 % interval. These limits are examples: take yours from the licence.
targets:
  - { name: calls, kpi: call_drop_pct, at_most: 2 }
  - { name: access, kpi: call_setup_success_pct, at_least: 98, operator: "001-01" }
  - { name: handovers, kpi: handover_success_pct, at_least: 90, tech: GSM }
  - { name: level, metric: rxlev_dbm, at_least: -95, share_pct: 95 }
  - name: quality in the north
    metric: rxqual
    at_most: 4
    share_pct: 80
    polygon: [[10.22, 36.74], [10.32, 36.74], [10.32, 36.80], [10.22, 36.80]] # longitude, latitude

report:
  title: Audit of mobile service near power lines
