package io.bertgateway.autoconfigure.gateway;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

import io.bertgateway.spring.BertConfigurationException;

/** Reports a wrong declaration or setting without a stack trace. */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class BertConfigurationFailureAnalyzer extends AbstractFailureAnalyzer<BertConfigurationException> {

	@Override
	protected FailureAnalysis analyze(Throwable rootFailure, BertConfigurationException cause) {
		return new FailureAnalysis(cause.problem() + ".", cause.remedy() + ".", cause);
	}

}
