# For `driveline nightly`: a report for each day of a growing archive, one over all days, and an index.
# Copy this file and set the paths. nightly.cron, or driveline-nightly.service with its timer, starts it.
logs: ../sample-logs/logs
lines: ../sample-logs/lines.geojson
sites: ../sample-logs/sites.csv

# Days begin and end in this zone, which also serves logs that state none.
timezone: Africa/Tunis

# One folder a day. Beside them come `all` and index.html.
out: ../reports/nightly/{date}
store: ../reports/store

# A log with no closing record that changed in the last ten minutes is still being uploaded, and waits for the next run.
settle_s: 600

# The report over all days may take only the latest of them.
# nightly:
#   window_days: 90

report:
  title: Nightly drive-test report
