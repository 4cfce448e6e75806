Tell(1);
