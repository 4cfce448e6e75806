Say(('HELLO'));
