package io.bertgateway.benchmarks.codec;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import io.bertgateway.benchmarks.report.Samples;
import io.bertgateway.benchmarks.report.Settings;
import io.bertgateway.benchmarks.report.Table;
import io.bertgateway.benchmarks.report.Worker;

/** Gives each library a JVM for each workload, and lets those take turns. */
public final class CodecSuite {

	private static final List<String> WORKLOADS = List.of("call", "user", "users", "refs", "numbers", "blob", "text");

	private final Settings settings;

	public CodecSuite(Settings settings) {
		this.settings = settings;
	}

	public String run() throws IOException {
		Table terms = new Table("Terms", "Ours, µs", "Of it in GC", "JInterface over ours", "encon over ours");
		for (String workload : WORKLOADS) {
			compare(terms, workload, "", 1, Library.TERMS, Library.JINTERFACE, Library.ENCON);
		}
		Table records = new Table("Records", "Ours, µs", "Of it in GC", "Jackson CBOR over ours");
		for (String workload : List.of("user", "users")) {
			// Jackson has much more code to compile.
			compare(records, workload, " as records", 3, Library.RECORDS, Library.CBOR);
		}
		return terms + "\n" + records;
	}

	private void compare(Table table, String workload, String suffix, int warmUps, Library... libraries)
			throws IOException {
		if (!this.settings.wants(workload + suffix)) {
			return;
		}
		System.err.println(workload + suffix);
		List<Worker> workers = new ArrayList<>();
		try {
			for (Library library : libraries) {
				workers.add(new Worker(
						this.settings.java("-cp", System.getProperty("java.class.path"), CodecLoop.class.getName(),
								library.name(), this.settings.work().resolve(workload + ".bert").toString()),
						this.settings.work().resolve(library + ".log")));
			}
			for (String work : List.of("decode", "encode")) {
				table.add(row(work + " " + workload, measure(workers, work, warmUps)));
			}
		}
		finally {
			workers.forEach(Worker::close);
		}
	}

	/** Returns for each worker what it has answered in each round. */
	private List<List<double[]>> measure(List<Worker> workers, String work, int warmUps) throws IOException {
		double turn = this.settings.quick() ? 0.3 : 2;
		for (Worker worker : workers) {
			worker.ask(work + " " + 3 * turn * warmUps);
		}
		List<List<double[]>> answers = Stream.<List<double[]>>generate(ArrayList::new).limit(workers.size()).toList();
		for (int round = 0; round < this.settings.rounds(); round++) {
			for (int i = 0; i < workers.size(); i++) {
				answers.get(i).add(workers.get(i).ask(work + " " + turn));
			}
		}
		return answers;
	}

	private static Object[] row(String name, List<List<double[]>> answers) {
		Samples ours = Samples.of(answers.get(0), (answer) -> answer[0]);
		long inCollector = Math.round(Samples.of(answers.get(0), (answer) -> answer[1]).median());
		return Stream.concat(Stream.of(name, ours, inCollector + "%"),
				answers.stream().skip(1).map((peer) -> Samples.of(peer, (answer) -> answer[0]).over(ours).withRange()))
			.toArray();
	}

}
