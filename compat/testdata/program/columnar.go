package main

import (
	"fmt"
	"io"
	"os"
	"strings"

	"mm1filter/columnar"
)

func useColumnar() {
	for _, format := range []columnar.Format{columnar.CSV, columnar.TSV, columnar.Parquet, columnar.Arrow, columnar.ArrowStream} {
		parsed, err := columnar.ParseFormat(strings.ToUpper(string(format)))
		check(err)
		fmt.Println("format:", parsed)

		read := columnar.ReadOptions{Stdin: strings.NewReader("id;x\na;1,5\nb;\nc;3\n"), Delimiter: ";", Decimal: ","}
		write := columnar.WriteOptions{Format: format, Plain: true}
		check(read.Check())
		check(write.Check())
		file, err := columnar.CreateOutput("table")
		check(err)
		appendDouble(nil, read, file, write, "twice")
		check(file.Commit())
		file.Abort()
		appendDouble([]string{"table"}, columnar.ReadOptions{}, os.Stdout, columnar.WriteOptions{Format: columnar.CSV}, "again")
	}

	source, err := columnar.Open(nil, columnar.ReadOptions{Stdin: strings.NewReader("id,x\na,85%\nb,many\n")})
	check(err)
	eachBatch(source, func(batch columnar.Batch) {
		var bad []columnar.BadCell
		values, bad := batch.Numbers(1, true)
		fmt.Println("cells:", values, bad[0].Row, bad[0].Reason != "", batch.Text(1, 1), strings.HasSuffix(batch.Where(1), ":3"))
	})
	check(source.Close())
	fmt.Println(columnar.ParseNumber("85%", true))
}

// appendDouble copies a table without its row c, and adds a note and a column that is twice its second.
func appendDouble(paths []string, read columnar.ReadOptions, w io.Writer, write columnar.WriteOptions, name string) {
	source, err := columnar.Open(paths, read)
	check(err)
	layout := columnar.Layout{Numbers: []string{name}, Note: name + "_note", Numeric: []int{1}}
	for i := range source.Names() {
		layout.Keep = append(layout.Keep, i)
	}
	var sink columnar.Sink
	sink, err = columnar.NewSink(w, source, layout, write)
	check(err)
	eachBatch(source, func(batch columnar.Batch) {
		values, _ := batch.Numbers(1, false)
		rows := columnar.Rows{Batch: batch, Numbers: [][]float64{make([]float64, batch.Len())}}
		for i, x := range values {
			rows.Numbers[0][i] = 2 * x
			rows.Notes = append(rows.Notes, "row "+batch.Text(0, i))
			rows.Drop = append(rows.Drop, batch.Text(0, i) == "c")
		}
		var block columnar.Block
		block, err = sink.Encode(rows)
		check(err)
		check(sink.Write(block))
	})
	check(sink.Close())
	check(source.Close())
}

func eachBatch(source columnar.Source, visit func(columnar.Batch)) {
	for {
		var chunk columnar.Chunk
		chunk, err := source.Next()
		if err == io.EOF {
			return
		}
		check(err)
		batch, err := chunk.Decode()
		check(err)
		visit(batch)
		batch.Release()
	}
}
