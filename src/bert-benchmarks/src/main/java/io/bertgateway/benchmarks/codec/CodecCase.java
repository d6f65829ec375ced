package io.bertgateway.benchmarks.codec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.dataformat.cbor.CBORMapper;

import io.bertgateway.benchmarks.report.Target;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertMapper;

/**
 * One piece of work that several contenders do. The first of them is ours.
 *
 * @param kind what is compared
 * @param encode whether it is encoding, as opposed to decoding
 * @param workload the name of the input's file
 */
record CodecCase(Kind kind, boolean encode, String workload) {

	static List<CodecCase> all() {
		List<CodecCase> cases = new ArrayList<>();
		for (Kind kind : Kind.values()) {
			for (boolean encode : List.of(false, true)) {
				kind.workloads().forEach((workload) -> cases.add(new CodecCase(kind, encode, workload)));
			}
		}
		return cases;
	}

	String name() {
		String work = (this.encode ? "encode " : "decode ") + this.workload;
		return switch (this.kind) {
			case TERMS -> work;
			case RECORDS -> work + " as records";
			case SCALING -> work + ", ten times the input";
		};
	}

	List<String> peers() {
		return switch (this.kind) {
			case TERMS -> List.of("JInterface", "encon");
			case RECORDS -> List.of("Jackson CBOR");
			case SCALING -> List.of("a tenth of it");
		};
	}

	Target target(String peer) {
		if (this.kind == Kind.SCALING) {
			return Target.atMost(12);
		}
		if (this.kind == Kind.RECORDS || this.encode || this.workload.equals("blob")) {
			return Target.atLeast(1);
		}
		if (this.workload.equals("numbers")) {
			return Target.atLeast(1.4);
		}
		return Target.atLeast(peer.equals("encon") ? 1.5 : 2.5);
	}

	/** Returns our work, and then that of each peer. */
	List<Work> prepare(byte[] input) throws Throwable {
		Codec terms = new Codecs.Terms();
		return switch (this.kind) {
			case TERMS ->
				List.of(work(terms, input), work(new Codecs.JInterface(), input), work(new Codecs.Encon(), input));
			case RECORDS -> records(input);
			case SCALING -> scaled(terms, input);
		};
	}

	private List<Work> records(byte[] input) throws Throwable {
		boolean many = this.workload.equals("users");
		Codec ours = new Codecs.Records(BertMapper.builder().dialect(Dialect.ERLANG).build(), many);
		Codec cbor = new Codecs.Records(
				CBORMapper.builder().propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE).build(), many);
		return List.of(work(ours, input), work(cbor, cbor.encode(ours.decode(input))));
	}

	// Ten times the largest workload would be past the limit of size, so that one is cut.
	private List<Work> scaled(Codec codec, byte[] input) throws Throwable {
		List<Term> elements = ((Term) codec.decode(input)).asList().elements();
		List<Term> small = this.workload.equals("refs") ? elements.subList(0, elements.size() / 10) : elements;
		List<Term> large = Collections.nCopies(10, small).stream().flatMap(List::stream).toList();
		return List.of(work(codec, codec.encode(Term.list(large))), work(codec, codec.encode(Term.list(small))));
	}

	private Work work(Codec codec, byte[] input) throws Throwable {
		if (!this.encode) {
			return () -> codec.decode(input);
		}
		Object value = codec.decode(input);
		return () -> codec.encode(value);
	}

	interface Work {

		Object run() throws Throwable;

	}

	enum Kind {

		TERMS, RECORDS, SCALING;

		List<String> workloads() {
			return switch (this) {
				case TERMS -> List.of("call", "user", "users", "refs", "numbers", "blob", "text");
				case RECORDS -> List.of("user", "users");
				case SCALING -> List.of("users", "refs");
			};
		}

	}
}
