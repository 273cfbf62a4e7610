xof 0303txt 0032

AnimTicksPerSecond { 10; }

Frame Arrow {
  Mesh {
    4; 0.0;2.0;0.0;, -1.0;0.0;-0.5;, 1.0;0.0;-0.5;, 0.0;0.0;0.5;;
    4; 3;0,2,1;, 3;0,3,2;, 3;0,1,3;, 3;1,2,3;;
  }
}

AnimationSet Turn {
  Animation {
    { Arrow }
    AnimationKey { 0; 2; 0;4;1.0,0.0,0.0,0.0;;, 10;4;0.0,0.0,0.0,1.0;;; }
  }
}

AnimationSet Grow {
  Animation {
    { Arrow }
    AnimationKey { 1; 2; 0;3;1.0,1.0,1.0;;, 10;3;1.0,2.0,1.0;;; }
  }
}
