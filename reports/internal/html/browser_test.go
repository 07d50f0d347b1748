package html

import (
	"bytes"
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/ecofront/ecofront/reports/internal/report"
)

// browser is shared by the tests, each of which opens a tab of its own.
var browser struct {
	start sync.Once
	ctx   context.Context
	stop  func()
	err   error
}

func TestMain(m *testing.M) {
	m.Run()
	if browser.stop != nil {
		browser.stop()
	}
}

func findChromium(t testing.TB) string {
	t.Helper()
	if path := os.Getenv("ECOFRONT_CHROMIUM"); path != "" {
		return path
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	const reason = "Chromium is neither on the path nor named by ECOFRONT_CHROMIUM"
	if os.Getenv("ECOFRONT_REQUIRE_CHROMIUM") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
	return ""
}

func startBrowser(t testing.TB) context.Context {
	t.Helper()
	path := findChromium(t)
	browser.start.Do(func() {
		// chromedp itself turns the sandbox off for root, and for nobody else.
		options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
			chromedp.WindowSize(1440, 1000),
			chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
			chromedp.WSURLReadTimeout(2*time.Minute))
		allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
		ctx, cancel := chromedp.NewContext(allocator)
		browser.ctx, browser.stop, browser.err = ctx, func() { cancel(); release() }, chromedp.Do(ctx)
	})
	if browser.err != nil {
		t.Fatal(browser.err)
	}
	return browser.ctx
}

// tab shows a page. Its test fails if the page makes a request, logs anything or throws.
type tab struct {
	t   testing.TB
	ctx context.Context
}

func open(t testing.TB, doc *report.Document) tab {
	t.Helper()
	var content bytes.Buffer
	if err := Render(&content, doc); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, content.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, closeTab := chromedp.NewContext(startBrowser(t))
	ctx, cancel := context.WithTimeout(ctx, 5*time.Minute)
	address := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
	var events sync.Map
	err := chromedp.Listen(ctx, func(event any) {
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if to := e.Request.URL; to != address && !strings.HasPrefix(to, "data:") {
				events.Store("the page asked for "+to, true)
			}
		case *runtime.EventExceptionThrown:
			events.Store(fmt.Sprint("the page threw ", e.ExceptionDetails), true)
		case *log.EventEntryAdded:
			if e.Entry.Source == "security" || e.Entry.Level == "error" {
				events.Store("the browser logged "+e.Entry.Text, true)
			}
		}
	})
	t.Cleanup(func() {
		closeTab()
		cancel()
		events.Range(func(event, _ any) bool { t.Error(event); return true })
	})
	if err != nil {
		t.Fatal(err)
	}
	b := tab{t, ctx}
	b.do(chromedp.Navigate(address))
	return b
}

// do runs actions, and waits for the frame that shows their effect.
func (b tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, actions...); err != nil {
		b.t.Fatal(err)
	}
	evaluate[bool](b, `new Promise((done) => requestAnimationFrame(() => done(true)))`)
}

func evaluate[T any](b tab, format string, args ...any) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}

// texts returns the visible text of each element that a selector matches, with single spaces.
func (b tab) texts(selector string) []string {
	b.t.Helper()
	return evaluate[[]string](b, `[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility()).map((e) => `+
		`e.innerText.trim().replace(/\s+/g, " "))`, selector)
}

// expect compares the texts of a selector, joined by bars.
func (b tab) expect(selector, want string) {
	b.t.Helper()
	if got := strings.Join(b.texts(selector), "|"); got != want {
		b.t.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

type box struct{ X, Y, Width, Height float64 }

// reach scrolls an element into view and returns where it is.
func (b tab) reach(selector string) box {
	b.t.Helper()
	return evaluate[box](b, `{ const e = document.querySelector(%q); e.scrollIntoView({block: "center"});
		const r = e.getBoundingClientRect(); ({X: r.x, Y: r.y, Width: r.width, Height: r.height}) }`, selector)
}

func (b tab) click(selector string) {
	b.t.Helper()
	r := b.reach(selector)
	b.do(chromedp.MouseClickXY(r.X+r.Width/2, r.Y+r.Height/2))
}

// drag moves the mouse between two places, given as parts of an element's width and height.
func (b tab) drag(selector string, x0, y0, x1, y1 float64) {
	b.t.Helper()
	r := b.reach(selector)
	b.do(chromedp.DragAndDropXY(r.X+x0*r.Width, r.Y+y0*r.Height, r.X+x1*r.Width, r.Y+y1*r.Height, 3))
}

func (b tab) press(selector, keys string) {
	b.t.Helper()
	b.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

// painted waits until the charts are drawn in full.
func (b tab) painted() {
	b.t.Helper()
	evaluate[bool](b, `new Promise((done) => {
		const look = () => (document.querySelector("[aria-busy=true]") ? requestAnimationFrame(look) : done(true));
		look(); })`)
}
