unit Words;

{$mode objfpc}{$H+}

interface

const
  Word1 = 'one';

implementation

end.
