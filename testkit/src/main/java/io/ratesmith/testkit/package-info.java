/** Generators and contracts for the tests of a plugin. */
@NullMarked
package io.ratesmith.testkit;

import org.jspecify.annotations.NullMarked;
