package io.bertgateway.test;

import java.util.List;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertRpcException;

/** Carries a tester's requests. An error answer is a {@link BertRpcException}. */
interface Driver {

	Term call(Request request);

	void cast(Request request);

	/** Adds the first elements of a subscription, up to so many, to a list. */
	void subscribe(Request request, int limit, List<Term> elements);

}
