package main

// Windows has no zone files for Go to read, so without these a timestamp in Europe/Paris would be written in UTC.
import _ "time/tzdata"
