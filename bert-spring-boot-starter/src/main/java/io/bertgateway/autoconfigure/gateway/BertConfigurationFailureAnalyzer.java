package io.bertgateway.autoconfigure.gateway;

/** Reports a wrong declaration or setting without a stack trace. */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class BertConfigurationFailureAnalyzer extends AbstractFailureAnalyzer<BertConfigurationException> {

@Override
protected FailureAnalysis analyze(Throwable rootFailure, BertConfigurationException cause) {
return new FailureAnalysis(cause.problem() + ".", cause.remedy() + ".", cause);
}

}
