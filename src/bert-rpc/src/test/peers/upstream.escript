#!/usr/bin/env escript
%% A BERT-RPC server for the client's tests, with no code in common with the gateway.
%% Usage: upstream.escript Habit Port. It prints its port, and stops when its input ends.
%% Habit: persistent; closing (after each answer, as Ernie); bertgate (refuses each info
%% packet at once); naive (answers an info packet with an ordinary error);
%% multiplexing (also takes {mux, Id, Request}, one at a time).
-mode(compile).

main([Habit, Port]) ->
    {ok, Listener} = gen_tcp:listen(list_to_integer(Port),
        [binary, {packet, 4}, {active, false}, {reuseaddr, true}, {nodelay, true},
         {ip, {127, 0, 0, 1}}, {backlog, 1024}]),
    {ok, Bound} = inet:port(Listener),
    ets:new(counts, [named_table, public]),
    spawn(fun() -> accept(Listener, list_to_atom(Habit)) end),
    io:format("~b~n", [Bound]),
    io:get_line("").

accept(Listener, Habit) ->
    {ok, Socket} = gen_tcp:accept(Listener),
    spawn(fun() -> accept(Listener, Habit) end),
    count(connections),
    serve(Socket, Habit, []).

serve(Socket, Habit, Infos) ->
    case gen_tcp:recv(Socket, 0) of
        {ok, Bytes} -> handle(binary_to_term(Bytes), Socket, Habit, Infos);
        {error, _} -> ok
    end.

handle({info, _, _}, Socket, bertgate, _) ->
    send(Socket, failure(protocol, 501, <<"Info messages not implemented.">>)),
    serve(Socket, bertgate, []);
handle({info, _, _}, Socket, naive, _) ->
    send(Socket, failure(server, 0, <<"What is this?">>)),
    timer:sleep(100),
    serve(Socket, naive, []);
handle({info, Command, Options}, Socket, Habit, Infos) ->
    serve(Socket, Habit, [{Command, Options} | Infos]);
handle({mux, _, {cancel}}, Socket, multiplexing = Habit, Infos) ->
    serve(Socket, Habit, Infos);
handle({mux, Id, {call, calc, stall, [Size]}}, Socket, multiplexing = Habit, Infos) ->
    put(socket, Socket),
    Answer = term_to_binary({mux, Id, {reply, binary:copy(<<7>>, Size)}}),
    raw([<<(byte_size(Answer)):32>>, binary:part(Answer, 0, Size div 2)]),
    serve(Socket, Habit, Infos);
handle({mux, Id, Request}, Socket, multiplexing = Habit, Infos) ->
    lists:foreach(fun(Packet) -> send(Socket, {mux, Id, Packet}) end, answer(Request)),
    serve(Socket, Habit, Infos);
handle(Request, Socket, Habit, Infos) ->
    put(socket, Socket),
    put(infos, Infos),
    lists:foreach(fun(Packet) -> send(Socket, Packet) end, answer(Request)),
    Habit =:= closing orelse serve(Socket, Habit, []).

answer({cast, calc, count, [Key]}) -> count(Key), [{noreply}];
answer({call, 'Auth', auth, [Token]}) when Token =:= <<"secret">>; Token =:= <<"stale">>;
        Token =:= calc_auth_token ->
    put(token, Token), [{reply, ok}];
answer({call, 'Auth', auth, [<<"odd">>]}) -> [{reply, maybe_later}];
answer({call, 'Auth', auth, _}) -> [failure(protocol, 401, <<"Authentication failed.">>)];
answer({call, 'Reports', token, _}) -> [{reply, get(token)}];
answer({call, calc, Function, {bert, nil}}) -> calc(Function, []);
answer({call, calc, Function, Arguments}) -> calc(Function, Arguments);
answer(_) -> [failure(server, 1, <<"No such module">>)].

calc(add, [X, Y]) -> [{reply, X + Y}];
calc(echo, [Term]) -> [{reply, Term}];
calc(copy, [Bytes, Times]) -> [{reply, binary:copy(Bytes, Times)}];
calc(duplicate, [Times, Term]) -> [{reply, lists:duplicate(Times, Term)}];
calc(Size, [Bytes]) when Size =:= size; Size =:= byte_size -> [{reply, byte_size(Bytes)}];
calc(show, [Term]) -> [{reply, iolist_to_binary(io_lib:format("~w", [Term]))}];
calc(sleep, [Millis, Term]) -> timer:sleep(Millis), [{reply, Term}];
calc(count, [Key]) -> [{reply, count(Key)}];
calc(counted, [Key]) -> [{reply, ets:update_counter(counts, Key, 0, {Key, 0})}];
calc(infos, []) -> [{reply, get(infos)}];
calc(atom_count, []) -> [{reply, erlang:system_info(atom_count)}];
calc(private, []) ->
    case get(token) of
        <<"secret">> -> [{reply, welcome}];
        _ -> [failure(protocol, 401, <<"Unauthorized.">>)]
    end;
%% Answers with the given packets.
calc(say, Packets) -> Packets;
calc(say_bytes, [Bytes]) -> raw(Bytes), [];
%% Runs, and hangs up without an answer the first Times times.
calc(drop, [Key, Times]) ->
    case count(Key) of
        Runs when Runs =< Times -> exit(normal);
        Runs -> [{reply, Runs}]
    end;
calc(upload, []) -> [{reply, read_stream(0, 0)}];
calc(download, [Chunks, Size, Ending]) ->
    send(get(socket), {info, stream, []}),
    send(get(socket), {reply, []}),
    Chunk = binary:copy(<<7>>, Size),
    [begin ok = gen_tcp:send(get(socket), Chunk), count(chunks) end || _ <- lists:seq(1, Chunks)],
    Ending =:= complete andalso gen_tcp:send(get(socket), <<>>),
    exit(normal);
calc(expiring, [Key, Seconds]) ->
    [{info, cache, [{access, public}, {expiration, Seconds}]}, {reply, count(Key)}];
calc(validated, [Key]) ->
    [{reply, Version}] = calc(counted, [Key]),
    Token = integer_to_binary(Version),
    case get(infos) of
        [{cache, [{validation, Token}]}] -> count({valid, Key}), [{info, valid, []}, {noreply}];
        _ -> [{info, cache, [{access, private}, {validation, Token}]}, {reply, Version}]
    end;
calc(_, _) -> [failure(server, 2, <<"No such function">>)].

read_stream(Size, Crc) ->
    case gen_tcp:recv(get(socket), 0) of
        {ok, <<>>} -> {Size, Crc};
        {ok, Chunk} -> read_stream(Size + byte_size(Chunk), erlang:crc32(Crc, Chunk));
        {error, _} -> count(broken_uploads), exit(normal)
    end.

raw(Bytes) ->
    inet:setopts(get(socket), [{packet, raw}]),
    gen_tcp:send(get(socket), Bytes),
    inet:setopts(get(socket), [{packet, 4}]).

send(Socket, Term) -> gen_tcp:send(Socket, term_to_binary(Term)).

count(Key) -> ets:update_counter(counts, Key, 1, {Key, 0}).

failure(Type, Code, Detail) -> {error, {Type, Code, <<"BERTError">>, Detail, []}}.
