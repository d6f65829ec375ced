package io.bertgateway.benchmarks.codec;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Runs one case. Its contenders take turns with each iteration, so that a change in the
 * machine's speed reaches them all.
 */
@State(Scope.Thread)
public class CodecBenchmark {

	@Param("")
	public String name = "";

	@Param("")
	public String folder = "";

	private List<CodecCase.Work> contenders = List.of();

	private CodecCase.Work current = Object::new;

	private int turn;

	@Setup(Level.Trial)
	public void prepare() throws Throwable {
		CodecCase chosen = CodecCase.all()
			.stream()
			.filter((each) -> each.name().equals(this.name))
			.findAny()
			.orElseThrow();
		this.contenders = chosen.prepare(Files.readAllBytes(Path.of(this.folder, chosen.workload() + ".bert")));
	}

	@Setup(Level.Iteration)
	public void takeTurn() {
		this.current = this.contenders.get(this.turn++ % this.contenders.size());
	}

	@Benchmark
	public Object run() throws Throwable {
		return this.current.run();
	}

}
