package io.bertgateway.spring;

import org.jspecify.annotations.Nullable;

/** A declaration or a setting is wrong, so the application must not start. */
public final class BertConfigurationException extends IllegalStateException {

	private static final long serialVersionUID = 1L;

	private final String problem;

	private final String remedy;

	/** Takes two sentences, each without its full stop. */
	public BertConfigurationException(String problem, String remedy) {
		this(problem, remedy, null);
	}

	public BertConfigurationException(String problem, String remedy, @Nullable Throwable cause) {
		super(problem + ". " + remedy + ".", cause);
		this.problem = problem;
		this.remedy = remedy;
	}

	public String problem() {
		return this.problem;
	}

	public String remedy() {
		return this.remedy;
	}

}
