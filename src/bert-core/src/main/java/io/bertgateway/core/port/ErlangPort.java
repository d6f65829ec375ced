package io.bertgateway.core.port;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;

/**
 * The program's end of an Erlang port: a stream of terms, each after its length. Nothing
 * is negotiated, so give it the options that {@code open_port} has. One thread may
 * receive while any number send.
 */
public final class ErlangPort implements Closeable {

	private final InputStream in;

	private final OutputStream out;

	private final int packet;

	private final BertReader reader;

	private final BertWriter writer;

	private final Lock sending = new ReentrantLock();

	private ErlangPort(InputStream in, OutputStream out, Builder builder) {
		this.in = new BufferedInputStream(in);
		this.out = new BufferedOutputStream(out);
		this.packet = builder.packet;
		this.reader = builder.reader;
		this.writer = builder.writer.build();
	}

	/** Returns a builder for {@code {packet,4}} in the dialect {@code erlang}. */
	public static Builder builder() {
		return new Builder();
	}

	/**
	 * Waits for the next term, and returns null once the port is closed.
	 * @throws TermException if the packet is not a term or is past a limit; the next
	 * packet can still be received
	 * @throws EOFException if the input ends inside a packet
	 */
	public @Nullable Term receive() throws IOException {
		int first = this.in.read();
		if (first < 0) {
			return null;
		}
		long length = first;
		for (byte next : read(this.packet - 1)) {
			length = (length << 8) | (next & 0xFF);
		}
		long max = Math.min(this.reader.limits().maxMessageSize(), Integer.MAX_VALUE - 16);
		if (length > max) {
			// A pipe cannot seek, so skipping has to read.
			for (long left = length; left > 0; left -= 8192) {
				read((int) Math.min(left, 8192));
			}
			throw new LimitExceededException("max-message-size",
					"The packet has more than " + max + " bytes (max-message-size)");
		}
		return this.reader.read(read((int) length));
	}

	private byte[] read(int length) throws IOException {
		byte[] bytes = this.in.readNBytes(length);
		if (bytes.length < length) {
			throw new EOFException("The input ends inside a packet. Does open_port have {packet," + this.packet + "}?");
		}
		return bytes;
	}

	/**
	 * Sends a term at once.
	 * @throws LimitExceededException if it is too large for the packet size or a limit;
	 * nothing is sent then
	 */
	public void send(Term term) throws IOException {
		byte[] bytes = this.writer.write(term);
		if (bytes.length >= 1L << (8 * this.packet)) {
			throw new LimitExceededException("packet",
					"A term of " + bytes.length + " bytes does not fit {packet," + this.packet + "}");
		}
		this.sending.lock();
		try {
			this.out.write(ByteBuffer.allocate(4).putInt(bytes.length).array(), 4 - this.packet, this.packet);
			this.out.write(bytes);
			this.out.flush();
		}
		finally {
			this.sending.unlock();
		}
	}

	/**
	 * Gives every packet exactly one answer, until the port is closed.
	 * @param failure makes the answer when a packet cannot be read or an answer written
	 */
	void serve(Function<Term, Answer> answers, Function<TermException, Answer> failure) throws IOException {
		while (true) {
			Answer answer;
			try {
				Term request = receive();
				if (request == null) {
					return;
				}
				answer = answers.apply(request);
			}
			catch (TermException ex) {
				answer = failure.apply(ex);
			}
			if (!deliver(answer)) {
				return;
			}
		}
	}

	private boolean deliver(Answer answer) {
		try {
			send(answer.term());
			return true;
		}
		catch (LimitExceededException ex) {
			return deliver(answer.shorter().apply(ex));
		}
		catch (IOException ex) {
			// Erlang closed the port while the handler ran.
			return false;
		}
	}

	@Override
	public void close() throws IOException {
		try (this.in) {
			this.out.close();
		}
	}

	/** A term to send, and how to make another if it proves too large. */
	record Answer(Term term, Function<LimitExceededException, Answer> shorter) {

		static Answer last(Term term) {
			return new Answer(term, (ex) -> {
				throw ex;
			});
		}
	}

	/**
	 * Builds an {@link ErlangPort}.
	 */
	public static final class Builder {

		private int packet = 4;

		private BertReader reader = BertReader.create();

		private final BertWriter.Builder writer = BertWriter.builder().dialect(Dialect.ERLANG);

		private Builder() {
		}

		/** Sets how many bytes a length has: 1, 2 or 4. */
		public Builder packet(int size) {
			if (size != 1 && size != 2 && size != 4) {
				throw new IllegalArgumentException("The packet size is 1, 2 or 4, not " + size);
			}
			this.packet = size;
			return this;
		}

		/** Sets zlib's level for what is sent. Compressed input is always read. */
		public Builder compression(int level) {
			this.writer.compression(level);
			return this;
		}

		public Builder dialect(Dialect dialect) {
			this.writer.dialect(dialect);
			return this;
		}

		/** Sets the reader, whose limits also apply to what is sent. */
		public Builder reader(BertReader reader) {
			this.reader = reader;
			this.writer.limits(reader.limits());
			return this;
		}

		/**
		 * Opens standard input and output, as Erlang does by default. So that printing
		 * cannot corrupt a packet, {@code System.out} goes to standard error from now on.
		 */
		public ErlangPort openStandardStreams() {
			System.setOut(System.err);
			return open(new FileInputStream(FileDescriptor.in), new FileOutputStream(FileDescriptor.out));
		}

		/** Opens descriptors 3 and 4, as {@code nouse_stdio} asks. Windows has none. */
		public ErlangPort openDescriptors() throws IOException {
			File input = pipe(3);
			File output = pipe(4);
			return open(new FileInputStream(input), new FileOutputStream(output, true));
		}

		// Unless they are inherited, the JVM uses these numbers for its own jar files.
		private static File pipe(int descriptor) throws IOException {
			File file = new File("/dev/fd/" + descriptor);
			if (!file.exists() || !Files.readAttributes(file.toPath(), BasicFileAttributes.class).isOther()) {
				throw new IOException("Descriptor " + descriptor
						+ " is not a pipe. Start the program with nouse_stdio or as a worker, or use the standard streams");
			}
			return file;
		}

		public ErlangPort open(InputStream in, OutputStream out) {
			return new ErlangPort(in, out, this);
		}

	}

}
