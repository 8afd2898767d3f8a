package instant

// parsePlain is a short cut for the commonest form, 2026-03-01 09:30:15. It leaves all else, and every error, to scan.
func parsePlain(s string) (Instant, bool) {
	if len(s) != 19 && (len(s) != 20 || s[19] != 'Z') ||
		s[4] != '-' || s[7] != '-' || s[10] != ' ' && s[10] != 'T' || s[13] != ':' || s[16] != ':' {
		return Instant{}, false
	}
	year, month, day := 100*pair(s[0], s[1])+pair(s[2], s[3]), pair(s[5], s[6]), pair(s[8], s[9])
	hour, minute, second := pair(s[11], s[12]), pair(s[14], s[15]), pair(s[17], s[18])
	if year > 9999 || hour > 23 || minute > 59 || second > 59 {
		return Instant{}, false
	}
	days, err := daysSince1970(year, month, day, errDate)
	wall := days*secondsPerDay + int64(3600*hour+60*minute+second)
	return Instant{Wall: wall, HasDate: true, HasClock: true, HasZone: len(s) == 20}, err == nil
}

// pair reads two digits. Other bytes give a number that is too large for any field.
func pair(a, b byte) int {
	if a, b = a-'0', b-'0'; a > 9 || b > 9 {
		return 10000
	}
	return 10*int(a) + int(b)
}
