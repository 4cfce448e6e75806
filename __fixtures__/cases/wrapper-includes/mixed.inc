Say(2);
