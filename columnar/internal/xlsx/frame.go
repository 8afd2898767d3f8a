package xlsx

import (
	"bytes"
	"cmp"
	"fmt"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// newFrame returns a workbook with one empty sheet, fit for columns of these names, and its styles for dates and times.
func newFrame(sheetName string, names []string) (*book, map[kind]int, error) {
	f := excelize.NewFile()
	defer f.Close()
	sheetName = cmp.Or(sheetName, f.GetSheetName(0))
	if err := f.SetSheetName(f.GetSheetName(0), sheetName); err != nil {
		return nil, nil, fmt.Errorf("--sheet %q: %w", sheetName, err)
	}
	styles := map[kind]int{}
	for _, format := range []struct {
		kind kind
		code string
	}{{date, "yyyy-mm-dd"}, {timestamp, "yyyy-mm-dd hh:mm:ss"}, {clock, "[h]:mm:ss"}} {
		var err error
		if styles[format.kind], err = f.NewStyle(&excelize.Style{CustomNumFmt: &format.code}); err != nil {
			return nil, nil, err
		}
	}
	// One width for all: a timestamp that does not fit shows as ####.
	width := len("2000-01-01 00:00:00")
	for _, name := range names {
		width = max(width, min(utf8.RuneCountInString(name), 30))
	}
	err := cmp.Or(
		f.SetSheetProps(sheetName, &excelize.SheetPropsOptions{DefaultColWidth: new(float64(width + 1))}),
		f.SetPanes(sheetName, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
	)
	if err != nil {
		return nil, nil, err
	}
	packed, err := f.WriteToBuffer()
	if err != nil {
		return nil, nil, err
	}
	b, err := openBook(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	return b, styles, err
}
