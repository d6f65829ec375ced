package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;

import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.testing.Peer;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** The dialect {@code elixir}, named in each of the ways that a transport has. */
class ElixirDialectTests {

	private static final String CALL = "{call,'Diary',next_day,[{2020,2,28}]}";

	private static final String REPLY = "{reply,#{'__struct__' => 'Elixir.Date', calendar => 'Elixir.Calendar.ISO',"
			+ " year => 2020, month => 2, day => 29}}";

	private static StartedApplication application;

	@BeforeAll
	static void start() {
		application = new StartedApplication(WebApplicationType.REACTIVE, List.of(Diary.class),
				StartedApplication.NO_WEB_SECURITY, "bert.gateway.public-modules=Diary");
	}

	@AfterAll
	static void stop() throws IOException {
		application.close();
	}

	@Test
	void elixirGetsItsOwnValuesBackOnTcp() {
		assertThat(Peer.NEWEST_ELIXIR.run("-e",
				"""
						port = String.to_integer(hd(System.argv()))
						{:ok, socket} = :gen_tcp.connect({127, 0, 0, 1}, port, [:binary, packet: 4, active: false])
						entry = %{at: DateTime.utc_now(), link: URI.parse("https://example.com/a?b"), days: MapSet.new([Date.utc_today()])}
						sent = Map.merge(entry, %{title: ["a", [?b | "c"]], note: :null})
						:ok = :gen_tcp.send(socket, :erlang.term_to_binary({:info, :dialect, [:elixir]}))
						:ok = :gen_tcp.send(socket, :erlang.term_to_binary({:call, :Diary, :echo, [sent]}))
						{:ok, answer} = :gen_tcp.recv(socket, 0, 30_000)
						{:reply, %{title: "abc", note: nil} = got} = :erlang.binary_to_term(answer)
						IO.inspect({DateTime.compare(got.at, entry.at), got.link == entry.link, got.days == entry.days})
						""",
				Integer.toString(application.server().getPort())))
			.contains("{:eq, true, true}");
	}

	@Test
	void aWebSocketSwitchesByAnInfoPacket() throws Exception {
		RawClient client = application.webSocket();
		client.send(CALL).expect("{reply,<<\"2020-02-29\">>}");
		client.send("{info,dialect,[elixir]}").send(CALL).expect(REPLY);
	}

	@Test
	void httpNamesItInTheMediaType() throws Exception {
		String type = "application/x-erlang-binary;dialect=";
		HttpResponse<byte[]> response = post(type + "elixir");
		assertThat(RawClient.decode(response.body())).isEqualTo(erl(REPLY));
		assertThat(response.headers().firstValue("Content-Type")).hasValue(type + "elixir");
		assertThat(RawClient.decode(post("Application/X-Erlang-Binary; charset=binary").body()))
			.isEqualTo(erl("{reply,<<\"2020-02-29\">>}"));
		assertThat(post(type + "lisp").statusCode()).isEqualTo(415);
	}

	private static HttpResponse<byte[]> post(String type) throws Exception {
		return RawHttp.post(application.httpPort(), RawClient.encode(erl(CALL)), "Content-Type", type);
	}

	record Entry(String title, String note, Instant at, URI link, Set<LocalDate> days) {
	}

	@BertModule("Diary")
	static class Diary {

		@BertFunction("next_day")
		LocalDate nextDay(LocalDate day) {
			return day.plusDays(1);
		}

		@BertFunction
		Entry echo(Entry entry) {
			return entry;
		}

	}

}
