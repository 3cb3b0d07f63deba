package io.ratesmith.internal.text;

import java.nio.charset.Charset;

/** Tells the Windows code page of text that is not UTF-8. */
public final class CodePages {
    /** Windows-1254 has Turkish letters at these bytes, where Windows-1252 has Icelandic ones. */
    public static final String TURKISH = "\u00D0\u00DD\u00DE\u00F0\u00FD\u00FE";

    private CodePages() {}

    /** The code page, given whether the text has any of the {@link #TURKISH} bytes. */
    public static Charset of(boolean turkish) {
        return Charset.forName(turkish ? "windows-1254" : "windows-1252");
    }
}
