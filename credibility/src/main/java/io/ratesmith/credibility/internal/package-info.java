/** The estimation of credibility matrices. No part of the API. */
@NullMarked
package io.ratesmith.credibility.internal;

import org.jspecify.annotations.NullMarked;
