# Lengths of time carry their unit, and points in time their zone.
source("helpers/expect.R")

test("a difftime column is read in its own units", {
  # At a load of 1/2 the steady wait equals the service time.
  seconds <- c(secs = 1, mins = 60, hours = 3600, days = 86400, weeks = 604800)
  amounts <- c(3, 1.125, 1e-7, NA, 1 / 3)
  for (units in names(seconds)) {
    frame <- data.frame(rho = 0.5, service_time = as.difftime(amounts, units = units))
    expect_near(score(frame, "mean_wait", list(t = Inf), quiet = TRUE)$mean_wait, amounts * seconds[[units]])
    in_hours <- score(frame, "mean_wait", list(t = Inf), unit = "h", quiet = TRUE)
    expect_near(in_hours$mean_wait, amounts * seconds[[units]] / 3600)
  }
  expect_near(score(data.frame(t = as.difftime(Inf, units = "mins")), "mean", c(lambda = 3, mu = 4))$mean, 3)
  expect_data_error(score(data.frame(t = as.difftime(-2L, units = "mins")), set = c(lambda = 0, mu = 0)), '"-2min"')
})

test("so is a constant", {
  # With a server for everybody, the mean is lambda / mu * (1 - exp(-mu t)).
  frame <- data.frame(lambda = 2, mu = 0.5, servers = Inf)
  want <- 4 * (1 - exp(-0.75))
  for (set in list(list(t = as.difftime(90, units = "secs")), as.difftime(c(t = 1.5), units = "mins"), c(t = "90 s"))) {
    expect_near(score(frame, "mean", set, unit = "min")$mean, want, 1e-9)
  }
})

test("bare rates beside a difftime need a unit", {
  frame <- data.frame(lambda = 1, mu = 2, t = as.difftime(1, units = "mins"))
  expect_data_error(score(frame), 'with unit = "ms", "s", "min", "h" or "d"')
})

# Nobody is served, so the mean grows by the hours that each row lasts. The first step between starts gives those.
hours_so_far <- function(start) {
  score(frame_of(at = start), "mean", list(lambda = 1, mu = 0), schedule = TRUE, start = "at", unit = "h")$mean
}

test("starts are instants, whatever the clocks do", {
  spring <- as.POSIXct(c("2026-03-08 01:00", "2026-03-08 03:00", "2026-03-08 04:00"), tz = "America/New_York")
  autumn <- as.POSIXct("2026-11-01 00:00", tz = "America/New_York") + 3600 * 0:3 # 01:00 comes twice
  expect_near(hours_so_far(spring), c(1, 2, 3), 1e-9)
  expect_near(hours_so_far(as.POSIXlt(spring)), c(1, 2, 3), 1e-9)
  expect_near(hours_so_far(autumn), c(1, 2, 3, 4), 1e-9)
  expect_data_error(hours_so_far(autumn[c(1, 2, 3, 2)]), 'row 4: at is "2026-11-01T01:00:00.000000-04:00"')
  Sys.setenv(TZ = "Europe/Berlin")
  expect_near(hours_so_far(as.POSIXct(c("2026-03-29 01:30", "2026-03-29 03:30"))), c(1, 2), 1e-9)
  expect_near(hours_so_far(.POSIXct(c(0L, 3600L), "No/Such_Zone")), c(1, 2), 1e-9)
})

test("starts may be fractions of a second, before 1970, dates or times of day", {
  expect_near(hours_so_far(.POSIXct(-1e9 + c(0.25, 0.75), "UTC")), c(0.5, 1) / 3600, 1e-9)
  expect_near(hours_so_far(as.Date("1969-12-31") + 0:2), c(24, 48, 72), 1e-9)
  clock <- structure(c(23.5, 0) * 3600, units = "secs", class = c("hms", "difftime"))
  expect_near(hours_so_far(clock), c(0.5, 1), 1e-9)
  expect_near(hours_so_far(structure(c(34200L, 36000L), class = "ITime")), c(0.5, 1), 1e-9)
  expect_data_error(hours_so_far(.POSIXct(c(0, 60, NA), "UTC")), "row 3: ")
  expect_data_error(hours_so_far(.Date(c(0, 1, Inf))), "row 3: ")
})

test("a queue drains in a gap", {
  day <- data.frame(at = as.POSIXct("2026-03-01 09:00", tz = "UTC") + c(0, 3) * 3600, lambda = c(2, 0))
  constants <- list(mu = 1, servers = Inf, duration = as.difftime(60, units = "mins"))
  got <- score(day, "mean", constants, schedule = TRUE, start = "at", unit = "h")
  expect_near(got$mean, 2 * (1 - exp(-1)) * exp(-c(0, 3)), 1e-9)
})
