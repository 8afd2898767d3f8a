package main

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// A machine interprets the text of generated assembly, so that both x86 instruction sets are
// tested on any processor. It follows Intel's definitions, and shares no table with the generator.
type machine struct {
	t       *testing.T
	lanes   int
	params  map[string]uint64
	general map[string]uint64
	vectors map[string][]uint64
	memory  map[uint64]uint64 // 8 bytes at each address; any other address is a fault
}

const (
	constantsAddress = 1 << 20
	stackAddress     = 2<<20 + 8 // Go aligns a frame to no more than 8 bytes
	unsetBits        = 0x7ff8dead0000beef
)

var (
	datumPattern   = regexp.MustCompile(`DATA constants<>\+(\d+)\(SB\)/8, \$(\w+)`)
	addressPattern = regexp.MustCompile(`^(-?\d*)\((\w+)\)(?:\((\w+)\*8\))?$`)
)

// code returns the frame size and the lines of one function in a file.
func code(t *testing.T, file, symbol string) (frame uint64, lines []string) {
	parts := regexp.MustCompile(`(?s)TEXT ·` + symbol + `\(SB\), [^$]*\$(\d+)-\d+\n(.*?)\tRET`).FindStringSubmatch(file)
	if parts == nil {
		t.Fatalf("no function %s", symbol)
	}
	return number(parts[1]), strings.FieldsFunc(parts[2], func(r rune) bool { return r == '\n' })
}

func number(text string) uint64 {
	text = strings.TrimPrefix(text, "$")
	if n, err := strconv.ParseUint(text, 0, 64); err == nil {
		return n
	}
	n, _ := strconv.ParseInt(text, 0, 64) // a missing displacement is 0
	return uint64(n)
}

func (m *machine) run(file, symbol string) {
	for _, datum := range datumPattern.FindAllStringSubmatch(file, -1) {
		m.memory[constantsAddress+number(datum[1])] = number(datum[2])
	}
	frame, lines := code(m.t, file, symbol)
	for offset := uint64(0); offset < frame; offset += 8 {
		m.memory[stackAddress+offset] = unsetBits
	}
	m.general, m.vectors = map[string]uint64{"SP": stackAddress}, map[string][]uint64{}
	labels := map[string]int{}
	for i, line := range lines {
		if name, ok := strings.CutSuffix(line, ":"); ok {
			labels[name] = i
		}
	}
	var difference int64 // what the flags describe
	for next, steps := 0, 0; next < len(lines); next, steps = next+1, steps+1 {
		if steps > 1e6 {
			m.t.Fatal("the function does not end")
		}
		fields := strings.Fields(strings.ReplaceAll(lines[next], ",", ""))
		name, args := fields[0], fields[1:]
		switch {
		case strings.HasSuffix(name, ":"), name == "VZEROUPPER":
		case name == "MOVQ" && args[0][0] == '$':
			m.general[args[1]] = number(args[0])
		case name == "IMUL3Q":
			m.general[args[2]] = number(args[0]) * m.general[args[1]]
		case name == "VMOVSD":
			m.read(args[1], 0, false) // which faults out of bounds
			m.memory[m.address(args[1])] = m.vectors["Y"+args[0][1:]][0]
		case name == "MOVQ":
			m.general[args[1]] = m.param(args[0])
		case name == "LEAQ":
			m.general[args[1]] = m.address(args[0])
		case name == "ANDQ":
			m.general[args[1]] &= number(args[0])
		case name == "ADDQ":
			m.general[args[1]] += number(args[0]) + m.general[args[0]] // a constant or a register
		case name == "DECQ":
			m.general[args[0]]--
			difference = int64(m.general[args[0]])
		case name == "CMPQ":
			difference = int64(m.general[args[0]] - m.general[args[1]])
		case name == "JMP", name == "JGE", name == "JG":
			if name == "JMP" || difference > 0 || name == "JGE" && difference == 0 {
				next = labels[args[0]]
			}
		default:
			m.vector(name, args)
		}
	}
}

func (m *machine) param(operand string) uint64 {
	name, _, _ := strings.Cut(operand, "+")
	value, ok := m.params[name]
	if !ok {
		m.t.Fatalf("no parameter %s", operand)
	}
	return value
}

func (m *machine) address(operand string) uint64 {
	if operand == "constants<>+0(SB)" {
		return constantsAddress
	}
	parts := addressPattern.FindStringSubmatch(operand)
	if parts == nil {
		m.t.Fatalf("%s is not an address, or a register that has been set", operand)
	}
	return number(parts[1]) + m.general[parts[2]] + 8*m.general[parts[3]]
}

// read returns one lane of an operand.
func (m *machine) read(operand string, lane int, broadcast bool) uint64 {
	switch {
	case m.vectors[operand] != nil:
		return m.vectors[operand][lane]
	case operand[0] == '$':
		return number(operand)
	case strings.HasSuffix(operand, "(FP)"):
		return m.param(operand)
	case broadcast:
		lane = 0
	}
	bits, ok := m.memory[m.address(operand)+8*uint64(lane)]
	if !ok || bits == unsetBits {
		m.t.Fatalf("%s is read out of bounds, or before it is written", operand)
	}
	return bits
}

func (m *machine) vector(name string, args []string) {
	name, broadcast := strings.CutSuffix(name, ".BCST")
	result, target := make([]uint64, m.lanes), args[len(args)-1]
	for lane := range result {
		if from, source, ok := shuffle(name, args, lane); ok {
			result[lane] = m.read(from, source, false)
			continue
		}
		// Intel numbers operands from the destination, which Go writes last.
		result[lane] = m.compute(name, func(i int) uint64 {
			return m.read(args[len(args)-i], lane, broadcast || name == "VBROADCASTSD")
		})
	}
	if !strings.Contains(target, "(") {
		m.vectors[target], m.vectors["Y"+target[1:]] = result, result
		return
	}
	for lane, bits := range result {
		at := m.address(target) + 8*uint64(lane)
		if _, ok := m.memory[at]; !ok {
			m.t.Fatalf("%s is written out of bounds", target)
		}
		m.memory[at] = bits
	}
}

// shuffle says which lane of which operand an instruction that moves lanes puts in a lane.
func shuffle(name string, args []string, lane int) (operand string, source int, ok bool) {
	control := int(number(args[0]))
	switch name {
	case "VPERMILPD":
		return args[1], lane&^1 + control>>lane&1, true
	case "VPERMPD":
		return args[1], lane&^3 + control>>(lane%4*2)&3, true
	case "VSHUFF64X2":
		return args[2-lane/4], control>>(lane/2*2)&3*2 + lane%2, true
	}
	return "", 0, false
}

// compute returns one lane of an instruction's result. Operand 1 is the destination.
func (m *machine) compute(name string, bits func(operand int) uint64) uint64 {
	float := func(operand int) float64 { return math.Float64frombits(bits(operand)) }
	pick := func(condition bool, yes, no uint64) uint64 {
		if condition {
			return yes
		}
		return no
	}
	for kind, signs := range map[string][2]float64{"VFMADD": {1, 1}, "VFMSUB": {1, -1}, "VFNMADD": {-1, 1}} {
		if order, ok := strings.CutPrefix(name, kind); ok { // such as 132PD, for operand 1 × operand 3 + operand 2
			x, y, z := float(int(order[0]-'0')), float(int(order[1]-'0')), float(int(order[2]-'0'))
			return math.Float64bits(math.FMA(signs[0]*x, y, signs[1]*z))
		}
	}
	switch name {
	case "VMOVUPD", "VMOVAPD", "VBROADCASTSD", "VPMOVM2Q":
		return bits(2)
	case "VADDPD":
		return math.Float64bits(float(2) + float(3))
	case "VSUBPD":
		return math.Float64bits(float(2) - float(3))
	case "VMULPD":
		return math.Float64bits(float(2) * float(3))
	case "VDIVPD":
		return math.Float64bits(float(2) / float(3))
	case "VSQRTPD":
		return math.Float64bits(math.Sqrt(float(2)))
	case "VMINPD":
		return pick(float(2) < float(3), bits(2), bits(3))
	case "VMAXPD":
		return pick(float(2) > float(3), bits(2), bits(3))
	case "VROUNDPD", "VRNDSCALEPD":
		round := []func(float64) float64{math.RoundToEven, math.Floor, math.Ceil, math.Trunc}[bits(3)&3]
		return math.Float64bits(round(float(2)))
	case "VANDPD":
		return bits(2) & bits(3)
	case "VANDNPD":
		return ^bits(2) & bits(3)
	case "VORPD":
		return bits(2) | bits(3)
	case "VXORPD":
		return bits(2) ^ bits(3)
	case "VPADDQ":
		return bits(2) + bits(3)
	case "VPSLLQ":
		return bits(2) << bits(3)
	case "VPSRLQ":
		return bits(2) >> bits(3)
	case "VBLENDVPD":
		return pick(bits(4)>>63 == 1, bits(3), bits(2))
	case "VPTERNLOGQ":
		var out uint64
		x, y, z, table := bits(1), bits(2), bits(3), bits(4)
		for i := range 64 {
			out |= table >> (x>>i&1<<2 | y>>i&1<<1 | z>>i&1) & 1 << i
		}
		return out
	case "VCMPPD":
		x, y := float(2), float(3)
		if holds, ok := map[uint64]bool{0x00: x == y, 0x04: x != y, 0x11: x < y, 0x12: x <= y, 0x1d: x >= y, 0x1e: x > y}[bits(4)]; ok {
			return pick(holds, math.MaxUint64, 0)
		}
	}
	m.t.Fatalf("cannot interpret %s", name)
	return 0
}
