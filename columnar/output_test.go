//go:build unix

package columnar

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"
	"testing"
)

func startOutput(t *testing.T, path string) *Output {
	t.Helper()
	o, err := CreateOutput(path)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := io.WriteString(o, "new"); err != nil {
		t.Fatal(err)
	}
	return o
}

// checkFolder checks out.csv's text and that the folder has nothing left over.
func checkFolder(t *testing.T, want string, entries int) {
	t.Helper()
	if got, err := os.ReadFile("out.csv"); string(got) != want {
		t.Errorf("out.csv holds %q, %v; want %q", got, err, want)
	}
	if got, _ := os.ReadDir("."); len(got) != entries {
		t.Errorf("the folder holds %v; want %d entries", got, entries)
	}
}

func TestAbortLeavesTheEarlierFile(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "out.csv", "old")
	o := startOutput(t, "out.csv")
	o.Abort()
	if o.Commit() == nil {
		t.Error("Commit succeeded after Abort")
	}
	checkFolder(t, "old", 1)
}

func TestCommitFollowsLinksAndKeepsTheMode(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Symlink("out.csv", "link"); err != nil {
		t.Fatal(err)
	}
	for range 2 { // first through a dangling link, then over the file
		o := startOutput(t, "link")
		if err := o.Commit(); err != nil {
			t.Fatal(err)
		}
		o.Abort()
		checkFolder(t, "new", 2)
	}
	if err := os.Chmod("out.csv", 0o662); err != nil {
		t.Fatal(err)
	}
	if err := startOutput(t, "link").Commit(); err != nil {
		t.Fatal(err)
	}
	if info, err := os.Stat("out.csv"); err != nil || info.Mode().Perm() != 0o662 {
		t.Errorf("got %v, %v; want mode 662", info, err)
	}
}

type syncFunc func() error

func (f syncFunc) Sync() error { return f() }

func TestOnlyAReplacementIsSyncedAndBeforeItsRename(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, replacing := range []bool{false, true} {
		o, synced := startOutput(t, "out.csv"), false
		if replacing {
			writeFile(t, "out.csv", "old")
		}
		o.syncer = syncFunc(func() error {
			synced = true
			checkFolder(t, "old", 2)
			return o.file.Sync()
		})
		if err := o.Commit(); err != nil || synced != replacing {
			t.Errorf("replacing is %v: synced is %v, with error %v", replacing, synced, err)
		}
		checkFolder(t, "new", 1)
	}
}

func TestAFailedSyncLeavesTheEarlierFileUnlessSyncIsUnsupported(t *testing.T) {
	t.Chdir(t.TempDir())
	for cause, want := range map[syscall.Errno]string{
		syscall.EIO: "old", syscall.ENOSPC: "old", syscall.EINVAL: "new", syscall.ENOTSUP: "new", syscall.ENOSYS: "new",
	} {
		writeFile(t, "out.csv", "old")
		o := startOutput(t, "out.csv")
		o.syncer = syncFunc(func() error { return &fs.PathError{Op: "sync", Path: o.file.Name(), Err: cause} })
		if err := o.Commit(); want == "new" && err != nil || want == "old" && !errors.Is(err, cause) {
			t.Errorf("after %q from sync, Commit returned %v", cause, err)
		}
		checkFolder(t, want, 1)
	}
}

func TestAbortDoesNotWaitForASync(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "out.csv", "old")
	o := startOutput(t, "out.csv")
	o.syncer = syncFunc(func() error {
		o.Abort()
		checkFolder(t, "old", 1)
		return nil
	})
	if err := o.Commit(); !errors.Is(err, errAborted) {
		t.Errorf("Commit returned %v, want %v", err, errAborted)
	}
	checkFolder(t, "old", 1)
}

func TestDescriptorsAreWrittenDirectly(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "out.csv", "old,")
	file, err := os.OpenFile("out.csv", os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	startOutput(t, fmt.Sprint("/dev/fd/", file.Fd())).Abort()
	checkFolder(t, "old,new", 1)
}
