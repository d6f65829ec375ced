package io.bertgateway.benchmarks.codec;

import java.io.ByteArrayOutputStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;

import io.appulse.encon.terms.ErlangTerm;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;

/**
 * Each library, used in its fastest way: the peers reuse their output buffers, as we do.
 */
final class Codecs {

	private Codecs() {
	}

	static final class Terms implements Codec {

		private final BertReader reader = BertReader.create();

		private final BertWriter writer = BertWriter.of(Dialect.ERLANG);

		@Override
		public Object decode(byte[] bytes) {
			return this.reader.read(bytes);
		}

		@Override
		public byte[] encode(Object value) {
			return this.writer.write((Term) value);
		}

	}

	static final class Encon implements Codec {

		private final ByteBuf output = Unpooled.buffer();

		@Override
		public Object decode(byte[] bytes) {
			return ErlangTerm.newInstance(Unpooled.wrappedBuffer(bytes).skipBytes(1));
		}

		@Override
		public byte[] encode(Object value) {
			((ErlangTerm) value).writeTo(this.output.clear().writeByte(131));
			return ByteBufUtil.getBytes(this.output);
		}

	}

	/**
	 * JInterface comes from the operating system, so the build cannot compile against it.
	 * The JIT compiler inlines constant method handles like plain calls.
	 */
	static final class JInterface implements Codec {

		private static final MethodHandle NEW_INPUT;

		private static final MethodHandle READ;

		private static final MethodHandle WRITE;

		private static final Class<?> OUTPUT;

		static {
			try {
				MethodHandles.Lookup lookup = MethodHandles.publicLookup();
				Class<?> input = Class.forName("com.ericsson.otp.erlang.OtpInputStream");
				Class<?> term = Class.forName("com.ericsson.otp.erlang.OtpErlangObject");
				OUTPUT = Class.forName("com.ericsson.otp.erlang.OtpOutputStream");
				NEW_INPUT = lookup.unreflectConstructor(input.getConstructor(byte[].class))
					.asType(MethodType.methodType(Object.class, byte[].class));
				READ = lookup.unreflect(input.getMethod("read_any")).asType(MethodType.genericMethodType(1));
				WRITE = lookup.unreflect(OUTPUT.getMethod("write_any", term))
					.asType(MethodType.methodType(void.class, ByteArrayOutputStream.class, Object.class));
			}
			catch (ReflectiveOperationException ex) {
				throw new IllegalStateException(
						"Install erlang-jinterface, or set JINTERFACE to the path of OtpErlang.jar", ex);
			}
		}

		private final ByteArrayOutputStream output;

		JInterface() throws ReflectiveOperationException {
			this.output = OUTPUT.asSubclass(ByteArrayOutputStream.class).getConstructor().newInstance();
		}

		@Override
		public Object decode(byte[] bytes) throws Throwable {
			return (Object) READ.invokeExact((Object) NEW_INPUT.invokeExact(bytes));
		}

		@Override
		public byte[] encode(Object value) throws Throwable {
			this.output.reset();
			this.output.write(131);
			WRITE.invokeExact(this.output, value);
			return this.output.toByteArray();
		}

	}

	static final class Records implements Codec {

		private final ObjectReader reader;

		private final ObjectWriter writer;

		Records(ObjectMapper mapper, boolean many) {
			JavaType type = many ? mapper.getTypeFactory().constructCollectionType(List.class, User.class)
					: mapper.constructType(User.class);
			this.reader = mapper.readerFor(type);
			this.writer = mapper.writerFor(type);
		}

		@Override
		public Object decode(byte[] bytes) {
			return this.reader.readValue(bytes);
		}

		@Override
		public byte[] encode(Object value) {
			return this.writer.writeValueAsBytes(value);
		}

	}

	record User(long id, String login, String name, String email, String bio, int age, long createdAt, double score,
			boolean active, boolean admin, List<String> tags, Address address) {
	}

	record Address(String street, String city, int zip) {
	}

}
