#!/usr/bin/env escript
%% The BEAM baseline: a BERT-RPC server on plain gen_tcp, one process per
%% connection, with no logging, authentication or {bert, ...} conversion.
%% It listens on 127.0.0.1, serves 'Bert':ping/0 and 'CalcPublic':sum/2, and stops by
%% itself after SECONDS (default 600).
%%
%%   escript otp_server.escript PORT [SECONDS [packet | batch]]
%%
%% packet (default): the usual {packet, 4} server, one write for each answer.
%% batch: splits frames itself and answers all calls of one read in one write.
-mode(compile).

-define(ACCEPTORS, 8).
-define(WINDOW, 1024). % messages delivered before the socket is armed again
-define(MAX_FRAME, (64 bsl 20)).

main([Port]) -> main([Port, "600"]);
main([Port, Seconds]) -> main([Port, Seconds, "packet"]);
main([Port, Seconds, "packet"]) -> run(Port, Seconds, 4);
main([Port, Seconds, "batch"]) -> run(Port, Seconds, raw);
main(_) ->
    io:format(standard_error, "usage: otp_server.escript PORT [SECONDS [packet | batch]]~n", []),
    halt(2).

run(Port, Seconds, Packet) ->
    {ok, Listener} = gen_tcp:listen(list_to_integer(Port),
                                    [binary, {ip, {127, 0, 0, 1}}, {packet, Packet},
                                     {packet_size, ?MAX_FRAME}, {active, false},
                                     {nodelay, true}, {reuseaddr, true}, {backlog, 1024}]),
    [spawn(fun() -> accept(Listener, Packet) end) || _ <- lists:seq(1, ?ACCEPTORS)],
    io:format("listening on 127.0.0.1:~s~n", [Port]),
    timer:sleep(timer:seconds(list_to_integer(Seconds))).

%% The acceptor becomes the connection's process, which saves a handover.
accept(Listener, Packet) ->
    Accepted = gen_tcp:accept(Listener),
    spawn(fun() -> accept(Listener, Packet) end),
    case Accepted of
        {ok, Socket} ->
            inet:setopts(Socket, [{active, ?WINDOW}]),
            serve(Socket, Packet, {0, []});
        {error, _} ->
            ok
    end.

%% Pending: the bytes still missing from a started frame, and those that came.
serve(Socket, Packet, {Missing, Chunks} = Pending) ->
    receive
        {tcp, Socket, Request} when Packet =:= 4 ->
            send(Socket, answer(Request)),
            serve(Socket, Packet, Pending);
        {tcp, Socket, Bytes} when byte_size(Bytes) < Missing ->
            serve(Socket, Packet, {Missing - byte_size(Bytes), [Chunks, Bytes]});
        {tcp, Socket, Bytes} ->
            {Answers, Rest} = answer_frames(iolist_to_binary([Chunks, Bytes]), []),
            send(Socket, Answers),
            serve(Socket, Packet, Rest);
        {tcp_passive, Socket} ->
            inet:setopts(Socket, [{active, ?WINDOW}]),
            serve(Socket, Packet, Pending);
        _ClosedOrFailed ->
            gen_tcp:close(Socket)
    end.

send(_Socket, []) -> ok;
send(Socket, Data) -> gen_tcp:send(Socket, Data).

answer_frames(<<Size:32, _/binary>>, _) when Size > ?MAX_FRAME ->
    exit(normal);
answer_frames(<<Size:32, Request:Size/binary, Rest/binary>>, Answers) ->
    Answer = answer(Request),
    answer_frames(Rest, [Answers, <<(byte_size(Answer)):32>>, Answer]);
answer_frames(<<Size:32, Part/binary>> = Rest, Answers) ->
    {Answers, {Size - byte_size(Part), Rest}};
answer_frames(Rest, Answers) ->
    {Answers, {0, Rest}}.

answer(Request) ->
    term_to_binary(try binary_to_term(Request, [safe]) of
                       Term -> dispatch(Term)
                   catch
                       error:badarg -> failure(protocol, <<"Unable to read data">>)
                   end).

dispatch({call, 'Bert', ping, []}) -> {reply, pong};
dispatch({call, 'CalcPublic', sum, [A, B]}) when is_number(A), is_number(B) -> {reply, A + B};
dispatch(_) -> failure(server, <<"No such function">>).

failure(Type, Detail) -> {error, {Type, 2, <<"BERTError">>, Detail, []}}.
