package io.ratesmith.cli;

import io.ratesmith.internal.text.Words;
import java.io.PrintWriter;
import java.util.Timer;
import java.util.TimerTask;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A moving bar on a terminal, once work has taken a second. Anywhere else it writes nothing. */
final class Progress {
    private static final long QUIET_MILLISECONDS = 1000;
    private static final int WIDTH = 70;
    private static final String ERASE_LINE = "\r\u001B[K";

    private final PrintWriter terminal;
    private final boolean enabled;
    private volatile boolean visible;
    private @Nullable Timer timer;
    private @Nullable ProgressBar bar;
    private String stage = "";

    Progress(PrintWriter terminal, boolean enabled) {
        this.terminal = terminal;
        this.enabled = enabled;
    }

    synchronized void stage(String name) {
        stage = " " + Words.printable(name);
        if (bar != null) {
            bar.setExtraMessage(stage);
        } else if (enabled && timer == null) {
            timer = new Timer(true);
            timer.schedule(
                    new TimerTask() {
                        @Override
                        public void run() {
                            show();
                        }
                    },
                    QUIET_MILLISECONDS);
        }
    }

    private synchronized void show() {
        if (timer != null && bar == null) {
            visible = true;
            bar = new ProgressBarBuilder()
                    .setInitialMax(-1)
                    .hideEta()
                    .continuousUpdate()
                    .setUpdateIntervalMillis(200)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
                    .build()
                    .setExtraMessage(stage);
        }
    }

    // The work has no known length, so the bar's counts are left off.
    private void draw(String line) {
        synchronized (terminal) {
            if (visible) {
                terminal.print(
                        ERASE_LINE + line.replace("? %", "").replace("0/?", "").strip());
                terminal.flush();
            }
        }
    }

    /** Erases the bar, so that other output can follow. */
    synchronized void stop() {
        if (timer != null) {
            timer.cancel();
            timer = null;
        }
        if (bar != null) {

            synchronized (terminal) {
                visible = false;
                terminal.print(ERASE_LINE);
                terminal.flush();
            }
            bar.close();
            bar = null;
        }
    }
}
