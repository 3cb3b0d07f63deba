/** What the tests of Ratesmith's own modules share. Not API: a plugin's tests use the test kit. */
@NullMarked
package io.ratesmith.testsupport;

import org.jspecify.annotations.NullMarked;
