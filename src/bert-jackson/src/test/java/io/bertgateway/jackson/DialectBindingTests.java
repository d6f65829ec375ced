package io.bertgateway.jackson;

import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.Dialect;
import io.bertgateway.jackson.annotation.BertStruct;
import io.bertgateway.testing.Erlang;
import io.bertgateway.testing.Peer;

import static io.bertgateway.jackson.Bindings.assertWrites;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

class DialectBindingTests {

	record Sample(Boolean flag, List<Integer> list, String text) {
	}

	private static final Sample SAMPLE = new Sample(true, List.of(), null);

	private static BertMapper mapper(Dialect dialect) {
		return BertMapper.builder().dialect(dialect).build();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			bert | [{bert,dict,[{flag,{bert,true}},{list,[]},{text,{bert,nil}}]}, {bert,false}, [], {bert,nil}]
			bertgate | [{bert,dict,[{flag,true},{list,[]},{text,nil}]}, {bert,false}, {bert,nil}, nil]
			browser | [#{flag => true, list => [], text => nil}, false, [], nil]
			""")
	void eachDialectHasItsConventions(String name, String term) {
		BertMapper mapper = mapper(Dialect.named(name).orElseThrow());
		assertWrites(mapper, Arrays.asList(SAMPLE, false, List.of(), null), term);
		assertThat(mapper.readValue(Bindings.bytesOf(term), Object[].class)).endsWith(false, List.of(), null);
		assertThat(mapper.termToValue(erl(term).asList().get(0), Sample.class)).isEqualTo(SAMPLE);
	}

	@Test
	void inBertGateNilIsEveryEmptyList() {
		BertMapper mapper = mapper(Dialect.BERTGATE);
		assertThat(mapper.termToValue(ComplexTypes.NIL, String.class)).isEmpty();
		assertThat(mapper.termToValue(ComplexTypes.NIL, byte[].class)).isEmpty();
		assertThat(mapper.termToValue(ComplexTypes.NIL, Sample.class)).isEqualTo(new Sample(null, null, null));
	}

	@Test
	void aDialectOfOnesOwn() {
		Dialect dialect = Dialect.ERLANG.toBuilder()
			.keys(Dialect.Keys.BINARY)
			.nulls(Dialect.Nulls.UNDEFINED)
			.sortedKeys(true)
			.build();
		assertWrites(mapper(dialect), SAMPLE, "#{<<\"flag\">> => true, <<\"list\">> => [], <<\"text\">> => undefined}");
	}

	@Test
	void version2TellsTextFromBytes() {
		assertThat(mapper(Dialect.BERT_V2).writeValueAsBytes("a")).isEqualTo(Erlang.bytes(132, 113, 0, 0, 0, 1, 'a'));
		assertThat(mapper(Dialect.BERT_V2).writeValueAsBytes(new byte[] { 'a' }))
			.isEqualTo(Erlang.bytes(132, 109, 0, 0, 0, 1, 'a'));
	}

	@BertStruct("Visit")
	record Visit(String guestName, double price, boolean paid, List<Integer> rooms, Instant arrival) {
	}

	record Guest(String guestName, double price, boolean paid, String note, Instant arrival) {
	}

	@Test
	void elixirReadsAndWritesOurStructs() {
		BertMapper mapper = BertMapper.builder().dialect(Dialect.ERLANG).compression(6).build();
		String answer = Peer.ELIXIR.run("-e",
				"""
						[text] = System.argv()
						%{__struct__: Visit, guest_name: "Zoë", price: 9.5, paid: false, rooms: [1, 2]} = visit = :erlang.binary_to_term(Base.decode64!(text))
						IO.write(Base.encode64(:erlang.term_to_binary(%{visit | paid: true, rooms: [3]}, [:compressed])))
						""",
				Base64.getEncoder()
					.encodeToString(
							mapper.writeValueAsBytes(new Visit("Zoë", 9.5, false, List.of(1, 2), Instant.EPOCH))));
		assertThat(mapper.readValue(Base64.getDecoder().decode(answer), Visit.class))
			.isEqualTo(new Visit("Zoë", 9.5, true, List.of(3), Instant.EPOCH));
	}

	@Test
	void rubyReadsAndWritesOurRecords() {
		BertMapper mapper = new BertMapper();
		String answer = Peer.RUBY.run("-W0", "-rbert", "-e",
				"""
						guest = BERT.decode(ARGV[0].unpack1('m'))
						raise guest.inspect unless guest == {guest_name: 'Ada', price: 9.5, paid: false, note: nil, arrival: Time.at(5)}
						print [BERT.encode(guest.merge(paid: true, arrival: Time.at(6)))].pack('m0')
						""",
				Base64.getEncoder()
					.encodeToString(
							mapper.writeValueAsBytes(new Guest("Ada", 9.5, false, null, Instant.ofEpochSecond(5)))));
		assertThat(mapper.readValue(Base64.getDecoder().decode(answer), Guest.class))
			.isEqualTo(new Guest("Ada", 9.5, true, null, Instant.ofEpochSecond(6)));
	}

}
