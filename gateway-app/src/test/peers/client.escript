#!/usr/bin/env escript
%% A client on plain gen_tcp. A wrong answer is a badmatch.
-mode(compile).

main([Scenario, Port, Argument]) ->
    {ok, Socket} = gen_tcp:connect({127, 0, 0, 1}, list_to_integer(Port), [binary, {packet, 4}, {active, false}]),
    put(socket, Socket),
    put(minor_version, 2),
    run(Scenario, list_to_integer(Argument)),
    io:format("ok~n").

run("demo", MinorVersion) ->
    put(minor_version, MinorVersion),
    {reply, 3} = ask({call, 'CalcPublic', sum, [1, 2]}),
    {reply, pong} = ask({call, 'Bert', ping, {bert, nil}}),
    {error, {protocol, 401, <<"BERTError">>, _, []}} = ask({call, 'CalcPrivate', sum, [5, 6]}),
    {reply, ok} = ask({call, 'Auth', auth, [calc_auth_token]}),
    {reply, 11} = ask({call, 'CalcPrivate', sum, [5, 6]}),
    {noreply} = ask({cast, 'Demo', sleep, [10]}),
    {error, {user, 601, <<"java.lang.ArithmeticException">>, <<"/ by zero">>, []}} = ask({call, 'Demo', divide, [1, 0]}),
    {reply, <<"Hello, Ada (36)">>} = ask({call, 'Demo', greet, [#{name => "Ada", age => 36}]}),
    {reply, {bert, dict, [{age, 36}, {name, <<"Ada">>}]}} = ask({call, 'Demo', person, [<<"Ada">>, 36]}),
    send({info, dialect, [erlang]}),
    Term = {self(), make_ref(), 0.1, [a | b], <<1:3>>, 1 bsl 100, #{'é' => "x"}, fun lists:sum/1},
    {reply, Term} = ask({call, 'Demo', echo, [Term]});
run("extensions", InboxPort) ->
    send({info, stream, []}),
    send({call, 'Streams', size, []}),
    [ok = gen_tcp:send(get(socket), Chunk) || Chunk <- [<<"abc">>, binary:copy(<<0>>, 100000), <<>>]],
    {reply, 100003} = next(),
    {info, stream, []} = ask({call, 'Streams', megabytes, [3]}),
    {reply, []} = next(),
    3145728 = stream_size(),

    send({info, cache, []}),
    {info, cache, [{access, private}, {validation, Token}]} = ask({call, 'Streams', version, []}),
    {reply, 1} = next(),
    send({info, cache, [{validation, Token}]}),
    {info, valid, []} = ask({call, 'Streams', version, []}),
    {noreply} = next(),

    {ok, Inbox} = gen_tcp:listen(InboxPort, [binary, {packet, 4}, {active, false}, {ip, {127, 0, 0, 1}}, {reuseaddr, true}]),
    send({info, callback, [{service, <<"127.0.0.1:", (integer_to_binary(InboxPort))/binary>>}, {mfa, inbox, done, [job]}]}),
    {noreply} = ask({cast, 'CalcPublic', sum, [1, 2]}),
    {ok, Callback} = gen_tcp:accept(Inbox, 30000),
    {cast, inbox, done, [job, 3]} = binary_to_term(packet(Callback)),

    {mux, 1, {next, 1}} = ask({mux, 1, {subscribe, 'Demo', count, [2], 1}}),
    {mux, 1, {next, 2}} = ask({mux, 1, {more, 5}}),
    {mux, 1, {done}} = next().

stream_size() ->
    case packet(get(socket)) of
        <<>> -> 0;
        Chunk -> byte_size(Chunk) + stream_size()
    end.

ask(Request) ->
    send(Request),
    next().

send(Packet) -> ok = gen_tcp:send(get(socket), term_to_binary(Packet, [{minor_version, get(minor_version)}])).

next() -> binary_to_term(packet(get(socket))).

packet(Socket) ->
    {ok, Bytes} = gen_tcp:recv(Socket, 0, 30000),
    Bytes.
