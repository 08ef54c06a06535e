package browser_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/internal/testing/browser"
	"github.com/osmnet/osmnet/internal/testing/testenv"
)

// The report's tests require silence, which means something only if faults are heard.
func TestFaultsOfAPageAreHeard(t *testing.T) {
	page := filepath.Join(t.TempDir(), "faulty.html")
	if err := os.WriteFile(page, []byte(`<img src="absent.png"><script>throw new Error("boom")</script>`), 0o600); err != nil {
		t.Fatal(err)
	}
	err := browser.Run(t.Context(), testenv.Program(t, "chromium", "chromium"), func(b *browser.Browser) error {
		b.Open(page)
		b.Await("document.images[0].complete")
		if got := b.Requests(); len(got) != 2 || !strings.HasSuffix(got[1], "absent.png") {
			t.Errorf("the requests are %q", got)
		}
		if got := strings.Join(b.Complaints(), "\n"); !strings.Contains(got, "boom") || !strings.Contains(got, "ERR_FILE_NOT_FOUND") {
			t.Errorf("the complaints are %q", got)
		}
		b.Evaluate("undefinedName", nil)
		b.Evaluate("1", nil)
		return nil
	})
	if err == nil || !strings.Contains(err.Error(), "undefinedName is not defined") {
		t.Errorf("a failed step ends in the error %v", err)
	}
}
